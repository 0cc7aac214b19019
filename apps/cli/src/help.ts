import { defaultOf, type Flag, inFlagTerms, type Section } from "@selinf/common";
import type { OptionType } from "@selinf/core";

const COMMON = "Most used:";

export const HEADINGS: Record<Section, string> = {
  columns: "Columns:",
  raw: "From raw data:",
  options: "Method:",
  infer: "Inference:",
  output: "Input and output:",
  read: "Reading the file:",
};

const PLACEHOLDERS: Partial<Record<OptionType, string>> = {
  labels: "list",
  texts: "text",
  columnSets: "columns",
  matrix: "file",
  object: "json or file",
  choice: "word",
  boolean: "true|false",
};

function isCommon({ spec }: Flag): boolean {
  return Boolean(spec.main || spec.required);
}

/** A flag that takes no value. */
export function isSwitch({ types }: Flag): boolean {
  return types.length === 1 && types[0] === "boolean";
}

/** The flags in the order of the help: the few that most runs need, then the rest by section. */
export function commonFirst(flags: readonly Flag[]): Flag[] {
  return [...flags.filter(isCommon), ...flags.filter((flag) => !isCommon(flag))];
}

export function headingOf(flag: Flag): string {
  return isCommon(flag) ? COMMON : HEADINGS[flag.section];
}

/** What stands for the value, as in `number|cv`. */
export function placeholderOf({ types, spec: { choices } }: Flag): string {
  return types
    .map((type) => (type === "choice" && choices?.length === 1 ? choices[0] : (PLACEHOLDERS[type] ?? type)))
    .join("|");
}

function choicesSentence({ types, spec: { choices = [] } }: Flag): string | undefined {
  // A lone word stands in the placeholder.
  if (choices.length < 2) return undefined;
  const words = `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
  if (types.length === 1) return `Choose ${words}`;
  return `Give ${types.includes("number") || types.includes("integer") ? "a number" : "your own"}, or choose ${words}`;
}

function defaultSentence(flag: Flag): string | undefined {
  const { required, choices = [] } = flag.spec;
  if (required) return "Required";
  if (isSwitch(flag) && flag.spec.default === true) return `On unless you give --no-${flag.name}`;
  if (isSwitch(flag) && flag.spec.default === false && !flag.spec.defaultDescription) return undefined;
  // A word is quoted in code, but typed bare.
  const fallback = defaultOf(flag)?.replace(/"([^"]+)"/g, (quoted, word) => (choices.includes(word) ? word : quoted));
  return fallback && `Default: ${fallback}`;
}

export function helpOf(flag: Flag, flags: readonly Flag[]): string {
  const { description, atMost } = flag.spec;
  const sentences = [
    description,
    choicesSentence(flag),
    (flag.types.includes("texts") || flag.types.includes("columnSets")) && "May be repeated",
    atMost !== undefined && flag.types.includes("integer") && `At most ${atMost}`,
    defaultSentence(flag),
  ];
  return inFlagTerms(
    sentences.flatMap((sentence) => (sentence ? [sentence.replace(/\.?$/, ".")] : [])).join(" "),
    flags,
  );
}
