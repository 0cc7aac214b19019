import { InputError } from "@selinf/numerics";
import * as v from "valibot";
import { isList } from "../data/to-vector.js";
import { nearest } from "../nearest.js";
import { show } from "../show.js";
import { type OptionSchema, type OptionSpec, type OptionType, type ResolvedOptions, typesOf } from "./schema.js";

function numberSchema(spec: OptionSpec, whole: boolean): v.GenericSchema {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = spec;
  const bounded = v.pipe(v.number(), v.gtValue(above), v.minValue(atLeast), v.ltValue(below), v.maxValue(atMost));
  return whole ? v.pipe(bounded, v.safeInteger()) : bounded;
}

function listOf(item: v.GenericSchema): v.GenericSchema {
  return v.custom((value) => isList(value) && v.is(v.array(item), Array.from(value)));
}

/** The validator of one form of value, and the words for it. */
function formOf(type: OptionType, spec: OptionSpec): [v.GenericSchema, string] {
  const bounds = (["above", "atLeast", "below", "atMost"] as const)
    .filter((bound) => spec[bound] !== undefined)
    .map((bound) => ` ${bound.replace("atL", "of at l").replace("atM", "of at m")} ${spec[bound]}`)
    .join(" and");
  const label = v.union([v.string(), v.pipe(v.number(), v.finite())]);
  const object = v.custom((value) => typeof value === "object" && value !== null);
  switch (type) {
    case "number":
      return [numberSchema(spec, false), `a finite number${bounds}`];
    case "integer":
      return [numberSchema(spec, true), `a whole number${bounds}`];
    case "numbers":
      return [listOf(numberSchema(spec, false)), `a list of finite numbers${bounds}`];
    case "integers":
      return [listOf(numberSchema(spec, true)), `a list of whole numbers${bounds}`];
    case "boolean":
      return [v.boolean(), "true or false"];
    case "text":
      return [v.string(), "a string"];
    case "texts":
      return [listOf(v.string()), "a list of strings"];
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
      return [v.union([v.function(), v.pipe(object, v.check(hasMethod))]), "a function"];
    case "choice":
      return [v.picklist(spec.choices ?? []), (spec.choices ?? []).map(show).join(", ")];
  }
}

function hasMethod(value: unknown): boolean {
  return (
    !isList(value) &&
    (Object.getPrototypeOf(value) !== Object.prototype ||
      Object.values(value as object).some((member) => typeof member === "function"))
  );
}

function resolveValue(spec: OptionSpec, value: unknown, path: string): unknown {
  if (value == null) {
    if (!spec.required) return spec.default;
    const advice = typeof spec.required === "string" ? spec.required : spec.description;
    throw new InputError("missingOption", `\`${path}\` is required. ${advice}`, path);
  }
  const types = new Set<OptionType>([...typesOf(spec), ...(spec.choices ? (["choice"] as const) : [])]);
  const forms = [...types].map((type) => ({ type, form: formOf(type, spec) }));
  const match = forms.find(({ form }) => v.is(form[0], value));
  if (match) return match.type === "group" ? resolveGroup(spec.options ?? {}, value, `${path}.`) : value;
  const wanted = forms.map(({ type, form }) =>
    type === "choice" && (spec.choices?.length ?? 0) > 1 ? `one of ${form[1]}` : form[1],
  );
  const meant = typeof value === "string" ? nearest(value, spec.choices ?? []) : undefined;
  const hint = meant ? ` Did you mean ${show(meant)}?` : "";
  throw new InputError("invalidOption", `\`${path}\` must be ${wanted.join(" or ")}, not ${show(value)}.${hint}`, path);
}

const RUN_OPTIONS: string[] = ["alpha", "alternative", "seed", "onProgress"];

function unknownOption(key: string, known: string[], prefix: string): InputError {
  const meant = nearest(key, known);
  let advice = `The options are ${known.map((name) => `\`${prefix}${name}\``).join(", ") || "none"}.`;
  if (meant) advice = `Did you mean \`${prefix}${meant}\`?`;
  if (prefix === "" && RUN_OPTIONS.includes(key)) advice = `Give it to \`infer\`: infer(data, method, { ${key} }).`;
  return new InputError("unknownOption", `Unknown option \`${prefix}${key}\`. ${advice}`, prefix + key);
}

function resolveGroup(schema: OptionSchema, options: unknown, prefix: string): Record<string, unknown> {
  if (typeof options !== "object" || options === null || isList(options)) {
    const subject = prefix ? `\`${prefix.slice(0, -1)}\`` : "The options";
    throw new InputError("invalidOption", `${subject} must be an object, not ${show(options)}.`);
  }
  const known = Object.keys(schema);
  const stranger = Object.keys(options).find((key) => !known.includes(key));
  if (stranger !== undefined) throw unknownOption(stranger, known, prefix);
  const resolved: Record<string, unknown> = {};
  for (const key of known) {
    const spec = schema[key];
    const given = (options as Record<string, unknown>)[key];
    const value = resolveValue(spec, spec.type === "group" ? (given ?? {}) : given, prefix + key);
    if (value !== undefined) resolved[key] = value;
  }
  return resolved;
}

/**
 * Checks options against their declaration and fills in the defaults; `null` counts as left out.
 * An unknown option or a bad value is an `InputError` that names it.
 */
export function resolveOptions<Options extends object, Schema extends OptionSchema<Options>>(
  schema: Schema,
  options: Options | undefined,
): ResolvedOptions<Options, Schema> {
  return resolveGroup(schema as OptionSchema, options ?? {}, "") as ResolvedOptions<Options, Schema>;
}
