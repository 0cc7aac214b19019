import { InputError } from "@selinf/numerics";
import { isList } from "../data/to-vector.js";
import { nearest } from "../nearest.js";
import { show } from "../show.js";
import { type OptionSchema, type OptionSpec, type OptionType, type ResolvedOptions, typesOf } from "./schema.js";

type Test = (value: unknown) => boolean;

function inRange(spec: OptionSpec, whole: boolean): Test {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = spec;
  return (value) =>
    typeof value === "number" &&
    value > above &&
    value >= atLeast &&
    value < below &&
    value <= atMost &&
    (!whole || Number.isSafeInteger(value));
}

function listOf(item: Test): Test {
  return (value) => isList(value) && Array.from(value).every(item);
}

const text: Test = (value) => typeof value === "string";
const label: Test = (value) => text(value) || Number.isFinite(value);
const object: Test = (value) => typeof value === "object" && value !== null;

/** The test of one form of value, and the words for it. A schema library here would add 2 KB to every method's bundle. */
function formOf(type: OptionType, spec: OptionSpec): [Test, string] {
  const bounds = (["above", "atLeast", "below", "atMost"] as const)
    .filter((bound) => spec[bound] !== undefined)
    .map((bound) => ` ${bound.replace("atL", "of at l").replace("atM", "of at m")} ${spec[bound]}`)
    .join(" and");
  switch (type) {
    case "number":
      return [inRange(spec, false), `a finite number${bounds}`];
    case "integer":
      return [inRange(spec, true), `a whole number${bounds}`];
    case "numbers":
      return [listOf(inRange(spec, false)), `a list of finite numbers${bounds}`];
    case "integers":
      return [listOf(inRange(spec, true)), `a list of whole numbers${bounds}`];
    case "boolean":
      return [(value) => typeof value === "boolean", "true or false"];
    case "text":
      return [text, "a string"];
    case "texts":
      return [listOf(text), "a list of strings"];
    case "labels":
      return [listOf(label), "a list of labels"];
    case "column":
      return [label, "a column's name or index"];
    case "columns":
      return [listOf(label), "a list of column names or indices"];
    case "columnSets":
      return [listOf(listOf(label)), "a list of lists of columns"];
    case "matrix":
      return [object, "a matrix"];
    case "object":
    case "group":
      return [object, "an object"];
    case "function":
      return [(value) => typeof value === "function" || (object(value) && hasMethod(value)), "a function"];
    case "choice":
      return [
        (value) => (spec.choices ?? []).some((choice) => choice === value),
        (spec.choices ?? []).map(show).join(", "),
      ];
  }
}

function hasMethod(value: unknown): boolean {
  return (
    !isList(value) &&
    (Object.getPrototypeOf(value) !== Object.prototype ||
      Object.values(value as object).some((member) => typeof member === "function"))
  );
}

function checkValue(spec: OptionSpec, value: unknown, path: string): unknown {
  if (value == null) {
    if (!spec.required) return undefined;
    const advice = typeof spec.required === "string" ? spec.required : spec.description;
    throw new InputError("missingOption", `\`${path}\` is required. ${advice}`, path);
  }
  const types = new Set<OptionType>([...typesOf(spec), ...(spec.choices ? (["choice"] as const) : [])]);
  const forms = [...types].map((type) => ({ type, form: formOf(type, spec) }));
  const match = forms.find(({ form }) => form[0](value));
  if (match) return match.type === "group" ? checkGroup(spec.options ?? {}, value, `${path}.`) : value;
  const wanted = forms.map(({ type, form }) =>
    type === "choice" && (spec.choices?.length ?? 0) > 1 ? `one of ${form[1]}` : form[1],
  );
  const meant = typeof value === "string" ? nearest(value, spec.choices ?? []) : undefined;
  const hint = meant ? ` Did you mean ${show(meant)}?` : "";
  throw new InputError("invalidOption", `\`${path}\` must be ${wanted.join(" or ")}, not ${show(value)}.${hint}`, path);
}

const RUN_OPTIONS: string[] = ["alpha", "alternative", "seed", "onProgress"];

/** In glmnet, alpha mixes the two penalties, so beside `ridge` it may mean either thing. */
const ALPHA_ADVICE: string =
  "For the level of the intervals, give it to `infer`: infer(data, method, { alpha }). " +
  "For glmnet's elastic net, use `ridge`: its alpha and lambda are our `lambda` = alpha × lambda and " +
  "`ridge` = (1 − alpha) × lambda, apart from glmnet's rescaling of y.";

function unknownOption(key: string, known: string[], prefix: string): InputError {
  const meant = nearest(key, known);
  let advice = `The options are ${known.map((name) => `\`${prefix}${name}\``).join(", ") || "none"}.`;
  if (meant) advice = `Did you mean \`${prefix}${meant}\`?`;
  if (prefix === "" && RUN_OPTIONS.includes(key)) advice = `Give it to \`infer\`: infer(data, method, { ${key} }).`;
  if (prefix === "" && key === "alpha" && known.includes("ridge")) advice = ALPHA_ADVICE;
  return new InputError("unknownOption", `Unknown option \`${prefix}${key}\`. ${advice}`, prefix + key);
}

type Values = Record<string, unknown>;

/** Moves the value of a former name to the option that it stands for. */
function rename(given: Values, former: string, path: string, prefix: string): void {
  const keys = path.split(".");
  const last = keys.pop() as string;
  const group = keys.reduce((parent, key) => parent[key] as Values, given);
  if (group[last] !== undefined) {
    const message = `\`${prefix}${former}\` is the former name of \`${prefix}${path}\`. Give only \`${prefix}${path}\`.`;
    throw new InputError("invalidOption", message, prefix + former);
  }
  group[last] = given[former];
  delete given[former];
}

function checkGroup(schema: OptionSchema, options: unknown, prefix: string): Values {
  if (typeof options !== "object" || options === null || isList(options)) {
    const subject = prefix ? `\`${prefix.slice(0, -1)}\`` : "The options";
    throw new InputError("invalidOption", `${subject} must be an object, not ${show(options)}.`);
  }
  const known = Object.keys(schema);
  const stranger = Object.keys(options).find((key) => !known.includes(key));
  if (stranger !== undefined) {
    const offered = known.filter((key) => !schema[key].renamedTo);
    throw unknownOption(stranger, offered, prefix);
  }
  const given: Values = {};
  for (const key of known) {
    const spec = schema[key];
    const raw = (options as Values)[key];
    const value = checkValue(spec, spec.type === "group" ? (raw ?? {}) : raw, prefix + key);
    if (value !== undefined) given[key] = value;
  }
  for (const key of known) {
    const { renamedTo } = schema[key];
    if (renamedTo && key in given) rename(given, key, renamedTo, prefix);
  }
  return given;
}

function withDefaults(schema: OptionSchema, given: Values): Values {
  const resolved: Values = {};
  for (const [key, spec] of Object.entries(schema)) {
    const own = given[key];
    const isGroup = spec.options && typeof own === "object" && Object.getPrototypeOf(own) === Object.prototype;
    const value = isGroup ? withDefaults(spec.options ?? {}, own as Values) : (own ?? spec.default);
    if (value !== undefined) resolved[key] = value;
  }
  return resolved;
}

/**
 * The options that the user gave, checked against their declaration and under their present names, with no default
 * filled in. Use it to tell what was asked for from what was left out, and to deal options to a method's halves.
 */
export function givenOptions<Options extends object>(
  schema: NoInfer<OptionSchema<Options>>,
  options: Options | undefined,
): Options {
  return checkGroup(schema as OptionSchema, options ?? {}, "") as Options;
}

/**
 * Checks options against their declaration and fills in the defaults; `null` counts as left out.
 * An unknown option or a bad value is an `InputError` that names it.
 */
export function resolveOptions<Options extends object, Schema extends OptionSchema<Options>>(
  schema: Schema,
  options: Options | undefined,
): ResolvedOptions<Options, Schema> {
  const given = checkGroup(schema as OptionSchema, options ?? {}, "");
  return withDefaults(schema as OptionSchema, given) as ResolvedOptions<Options, Schema>;
}
