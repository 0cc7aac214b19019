import { InputError } from "@selinf/numerics";
import { nearest } from "../nearest.js";
import { show } from "../show.js";
import type { Label } from "./shapes.js";

/** The name of a column or an estimate: the user's, or x0, x1, … */
export function nameOf(data: { names?: readonly string[] }, index: number): string {
  return data.names?.[index] ?? `x${index}`;
}

/**
 * Turns an option that lists columns, by index or by name, into indices, in the order given and without repeats.
 * The label of a group stands for all its columns. `count` is the number of columns; errors name `option`.
 */
export function resolveColumns(
  wanted: ArrayLike<Label>,
  data: { names?: readonly string[]; groups?: ArrayLike<Label> },
  count: number,
  option: string,
): number[] {
  const fail = (problem: string): InputError => new InputError("unknownColumn", `\`${option}\` ${problem}`, option);
  const all = Array.from({ length: count }, (_, j) => j);
  const indices = Array.from(wanted).flatMap((entry): number[] => {
    if (typeof entry === "number") {
      if (Number.isInteger(entry) && entry >= 0 && entry < count) return [entry];
      throw fail(`lists column ${entry}, but the columns run from 0 to ${count - 1}.`);
    }
    const named = all.filter((j) => nameOf(data, j) === entry);
    if (named.length > 1) throw fail(`lists ${show(entry)}, which names ${named.length} columns. Use an index.`);
    const found = named.length > 0 ? named : all.filter((j) => data.groups?.[j] === entry);
    if (found.length > 0) return found;
    const meant = nearest(
      entry,
      all.map((j) => nameOf(data, j)),
    );
    throw fail(`lists ${show(entry)}, which is not among the columns.${meant ? ` Did you mean ${show(meant)}?` : ""}`);
  });
  return [...new Set(indices)];
}
