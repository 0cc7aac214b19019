import {
  createContext,
  createMethod,
  type DataShape,
  type InferOptions,
  InputError,
  infer,
  type MethodDeclaration,
  type Result,
  resolveOptions,
  type Warning,
} from "@selinf/core";
import { columnOptions, columnSource, type Table, toData } from "@selinf/tables";
import { shapesOf } from "./catalogue.js";
import { type FlagTexts, methodFlags } from "./flags.js";
import { type FlagSources, parseSection } from "./parse-flags.js";

type Values = Record<string, unknown>;

/** An analysis that is ready to run. */
export interface Analysis {
  declaration: MethodDeclaration;
  /** Absent when the plugin built the data from raw columns. */
  shape?: DataShape;
  columns: Values;
  options: Values;
  run: InferOptions;
  data: object;
  /** What was guessed, skipped or recoded on the way from the file. */
  notes: Warning[];
}

/** Of a method's shapes, the first that has every role given. */
function shapeFor(declaration: MethodDeclaration, columns: Values): DataShape {
  const shapes = shapesOf(declaration);
  const fitting = shapes.filter((shape) => Object.keys(columns).every((role) => role in columnOptions[shape]));
  if (fitting.length === 0) {
    const roles = Object.keys(columns).map((role) => `\`${role}\``);
    throw new InputError(
      "mixedShapes",
      `${roles.join(", ")} mix ${shapes.join(" and ")} data. Give the columns of one kind.`,
    );
  }
  // With no column named, nothing tells the shapes apart, so the first one asks for what it needs.
  return fitting[0];
}

/** Turns a table and the user's flags into a method's data and options. */
export async function prepareAnalysis(
  declaration: MethodDeclaration,
  table: Table,
  texts: FlagTexts,
  readFile?: FlagSources["readFile"],
): Promise<Analysis> {
  const flags = methodFlags(declaration);
  const warnings: Warning[] = [];
  const sources = { names: table.names, readFile, warnings };
  const columns = await parseSection(flags, "columns", texts, sources);
  const raw = await parseSection(flags, "raw", texts, sources);
  const options = await parseSection(flags, "options", texts, sources);
  const run = await parseSection(flags, "infer", texts);
  const { rawInput } = declaration;
  if (rawInput && Object.keys(raw).length > 0) {
    const [role] = Object.keys(columns);
    if (role) throw new InputError("mixedShapes", `\`${role}\` does not go with \`${Object.keys(raw)[0]}\`.`, role);
    const values = resolveOptions(rawInput.options, raw);
    const built = rawInput.prepare(columnSource(table, warnings), values, options, createContext(run));
    const notes = [...table.warnings, ...warnings, ...(built.warnings ?? [])];
    return { declaration, columns: raw, options: built.options, run, data: built.data, notes };
  }
  const shape = shapeFor(declaration, columns);
  const shaped = toData(table, shape, columns);
  return { declaration, shape, columns, options, run, data: shaped.data, notes: [...shaped.warnings, ...warnings] };
}

/** Runs it; the notes on the file come first among the result's warnings. */
export function runAnalysis(
  { declaration, data, options, run, notes }: Analysis,
  onProgress?: (fraction: number) => void,
): Result {
  const result = infer(data as never, createMethod(declaration, options), { ...run, onProgress });
  return { ...result, warnings: [...notes, ...result.warnings] };
}
