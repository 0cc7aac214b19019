import { defaultOf, type Flag, type FlagTexts, inFlagTerms, type Section } from "@selinf/common";
import { ConvergenceError, InputError, type OptionType } from "@selinf/core";
import { Command, Option } from "commander";
import { harmless } from "./terminal.js";

const HEADINGS: Record<Section, string> = {
  columns: "Columns:",
  raw: "From raw data:",
  options: "Method:",
  infer: "Inference:",
  output: "Input and output:",
  read: "Reading the file:",
};

const PLACEHOLDERS: Partial<Record<OptionType, string>> = {
  numbers: "numbers",
  integers: "integers",
  labels: "list",
  texts: "text",
  columnSets: "columns",
  matrix: "file",
  object: "json or file",
  choice: "word",
  boolean: "true|false",
};

function helpOf(flag: Flag, flags: readonly Flag[]): string {
  const { description, choices, required, atMost } = flag.spec;
  const fallback = defaultOf(flag);
  const sentences = [
    description,
    choices && `${flag.types.length > 1 ? "Words" : "One of"}: ${choices.join(", ")}`,
    (flag.types.includes("texts") || flag.types.includes("columnSets")) && "May be repeated",
    atMost !== undefined && flag.types.includes("integer") && `At most ${atMost}`,
    required ? "Required" : fallback && `Default: ${fallback}`,
  ];
  return inFlagTerms(
    sentences.flatMap((sentence) => (sentence ? [sentence.replace(/\.?$/, ".")] : [])).join(" "),
    flags,
  );
}

/** What a subcommand is called and takes. */
export interface Usage {
  name: string;
  description: string;
  /** Its one operand, as in "[file]". */
  operand?: string;
  footer?: string;
}

/** Parses a subcommand's arguments into the texts of its flags. Help, and a mistake, end in a `CommanderError`. */
export function parseArguments(
  usage: Usage,
  flags: readonly Flag[],
  argv: string[],
): { operand?: string; texts: FlagTexts } {
  const texts: FlagTexts = {};
  const command = new Command(`selinf ${usage.name}`)
    .description(usage.description)
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(message.split("\n").map(harmless).join("\n")) })
    .optionsGroup(HEADINGS.output)
    .helpOption("-h, --help", "Show this help.");
  if (usage.operand) command.argument(usage.operand);
  if (usage.footer) command.addHelpText("after", `\n${usage.footer}`);
  const mainFirst = [...flags].sort((a, b) =>
    a.section === b.section ? Number(!a.spec.main) - Number(!b.spec.main) : 0,
  );
  for (const flag of mainFirst) {
    const { name, types, spec } = flag;
    const add = (spelling: string, placeholder: string, hidden: boolean, record: (text: string) => string[]): void => {
      const help =
        spelling === name ? helpOf(flag, flags) : `Turns off the default: ${inFlagTerms(spec.description, flags)}`;
      const option = new Option(`--${spelling}${placeholder}`, help)
        .helpGroup(HEADINGS[flag.section])
        .hideHelp(hidden || flag.hidden);
      command.addOption(option).on(`option:${option.name()}`, (text: string) => {
        texts[name] = record(text);
      });
    };
    if (types.length === 1 && types[0] === "boolean") {
      add(name, "", spec.default === true, () => ["true"]);
      add(`no-${name}`, "", spec.default !== true, () => ["false"]);
    } else {
      const placeholder = types.map((type) => PLACEHOLDERS[type] ?? type).join("|");
      add(name, ` <${placeholder}>`, false, (text) => [...(texts[name] ?? []), text]);
    }
  }
  command.parse(argv, { from: "user" });
  return { operand: command.args[0], texts };
}

/** Runs a task, rewording the options that its errors name as flags. */
export async function speakingInFlags<Value>(flags: readonly Flag[], task: () => Promise<Value>): Promise<Value> {
  try {
    return await task();
  } catch (error) {
    if (error instanceof InputError || error instanceof ConvergenceError)
      error.message = inFlagTerms(error.message, flags);
    throw error;
  }
}
