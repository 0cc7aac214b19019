import { createRequire } from "node:module";
import { exampleColumns, type Flag, type FlagTexts, parseSection } from "@selinf/common";
import { InputError, type MethodDeclaration, type OptionSchema } from "@selinf/core";
import { datasets } from "@selinf/datasets";
import { readTable, type Table } from "@selinf/tables";
import { streamFile } from "./files.js";

/** The diabetes table, inlined by the build. */
declare const BUNDLED_DIABETES: string | undefined;

export const inputOptions: OptionSchema = {
  example: { type: "text", description: "An example data set instead of a file, such as diabetes" },
};

/** A table, and where it came from. */
export interface Input {
  table: Table;
  /** The file's name, or the example's. */
  file: string;
  /** The arguments that name it. */
  words: string[];
  readOptions: object;
}

export function exampleSource(name: string): string | AsyncIterable<Uint8Array> {
  if (name === "diabetes" && typeof BUNDLED_DIABETES === "string") return BUNDLED_DIABETES;
  const dataset = datasets.find((candidate) => candidate.name === name);
  if (!dataset) {
    const names = datasets.map((candidate) => candidate.name).join(", ");
    throw new InputError("unknownExample", `There is no example ${JSON.stringify(name)}. The examples are ${names}.`);
  }
  try {
    return streamFile(createRequire(import.meta.url).resolve(`@selinf/datasets/data/${dataset.file}`));
  } catch {
    const message = `Only the diabetes example ships with the command. ${dataset.file} is in the source repository, under packages/datasets/data.`;
    throw new InputError("unknownExample", message);
  }
}

/** Reads the file, standard input or the example that the arguments name. */
export async function readInput(file: string | undefined, flags: readonly Flag[], texts: FlagTexts): Promise<Input> {
  const example = texts.example?.at(-1);
  if (example !== undefined && file !== undefined)
    throw new InputError("twoInputs", "Give a file or --example, not both.");
  if (example === undefined && file === undefined && process.stdin.isTTY) {
    throw new InputError("noInput", "Name a file to analyse, or try --example diabetes.");
  }
  const readOptions = await parseSection(flags, "read", texts);
  const path = file ?? "-";
  try {
    const table = await readTable(example === undefined ? streamFile(path) : exampleSource(example), readOptions);
    if (example === undefined) return { table, file: path, words: [path], readOptions };
    return { table, file: `${example}.csv`, words: ["--example", example], readOptions };
  } catch (error) {
    if (!(error instanceof InputError) || file !== undefined || example !== undefined) throw error;
    throw new InputError(error.code, `No file was named, so standard input was read. ${error.message}`);
  }
}

/** The flags, with an example's usual columns filled in unless the user chose another response. */
export function withExampleColumns(declaration: MethodDeclaration, texts: FlagTexts): FlagTexts {
  const example = texts.example?.at(-1);
  if (example === undefined) return texts;
  const usual = exampleColumns(declaration, example);
  const [lead] = Object.keys(usual);
  return lead in texts && String(texts[lead]) !== String(usual[lead]) ? texts : { ...usual, ...texts };
}
