import { type DenseMatrix, describeRow, InputError, type Label, type TableData } from "@selinf/core";
import { createMatrix, dot, transpose } from "@selinf/numerics";
import { mapCells, sumOf } from "./additive.js";

/** A table of cell means, turned so that it has no more columns than rows. */
export interface Cells {
  counts: DenseMatrix;
  /** Less `centre`; 0 in an empty cell. */
  means: DenseMatrix;
  /** The weighted mean of all values. */
  centre: number;
  /** Its rows are the user's columns. */
  turned: boolean;
  /** The number of cells that are not empty. */
  observed: number;
}

/** The table as the user gave it. */
export interface Layout {
  rowLevels: Label[];
  columnLevels: Label[];
  counts: DenseMatrix;
  means: DenseMatrix;
  /** The squared deviations within cells, and their degrees of freedom. */
  within: { squares: number; df: number };
}

/** Every cell becomes an effect, so a larger table would exhaust the memory. */
const MAX_CELLS = 5_000_000;

function levelsOf(labels: ArrayLike<Label>, field: string): { levels: Label[]; codes: number[] } {
  const levels = [...new Map(Array.from(labels, (label) => [String(label), label])).values()];
  if (levels.length < 2)
    throw new InputError(
      "invalidData",
      `\`${field}\` has one level, but a two-way table needs at least 2. For one factor use shrinkMeans.`,
      field,
    );
  if (levels.every((level) => typeof level === "number")) levels.sort((a, b) => a - b);
  const places = new Map(levels.map((level, place) => [String(level), place]));
  return { levels, codes: Array.from(labels, (label) => places.get(String(label)) as number) };
}

/** Averages the values within cells. Numeric levels ascend; others keep their order of appearance. */
export function layoutOf({ values, row, column, counts: weights }: TableData): Layout {
  const [rows, columns] = [levelsOf(row, "row"), levelsOf(column, "column")];
  const [r, c] = [rows.levels.length, columns.levels.length];
  if (r * c > MAX_CELLS)
    throw new InputError(
      "tooLarge",
      `The table has ${r} rows and ${c} columns, more than ${MAX_CELLS} cells. Are \`row\` and \`column\` factors?`,
      "row",
    );
  const [counts, means] = [createMatrix(r, c), createMatrix(r, c)];
  const within = { squares: 0, df: 0 };
  for (let k = 0; k < values.length; k++) {
    const weight = weights?.[k] ?? 1;
    if (weight < 0)
      throw new InputError(
        "invalidData",
        `\`counts\` is ${weight} at ${describeRow(k)}; it must not be negative.`,
        "counts",
      );
    if (weight === 0) continue;
    const at = rows.codes[k] + columns.codes[k] * r;
    const [before, gap] = [counts.data[at], values[k] - means.data[at]];
    counts.data[at] += weight;
    means.data[at] += gap * (weight / counts.data[at]);
    within.squares += gap * gap * before * (weight / counts.data[at]);
    if (before > 0) within.df++;
  }
  if (sumOf(counts.data) === 0) throw new InputError("invalidData", "Every entry of `counts` is 0.", "counts");
  return { rowLevels: rows.levels, columnLevels: columns.levels, counts, means, within };
}

export function cellsOf(layout: Layout): Cells {
  // Turned before any sum, so that a table and its transpose give the same digits.
  const turned = layout.counts.columns > layout.counts.rows;
  const [counts, means] = [layout.counts, layout.means].map((cells) => (turned ? transpose(cells) : cells));
  const centre = dot(counts.data, means.data) / sumOf(counts.data);
  const centred = mapCells(means, (value, i, j) => (counts.data[i + j * counts.rows] > 0 ? value - centre : 0));
  const observed = counts.data.reduce((sum, count) => sum + Number(count > 0), 0);
  return { counts, means: centred, centre, turned, observed };
}

/** Words for a level that no chain of observed cells links to the first row, if there is one. */
export function unlinkedLevel({
  counts: { rows, columns, data },
  rowLevels,
  columnLevels,
}: Layout): string | undefined {
  // A set is iterated in order of insertion, so this is a breadth-first search. Columns follow the rows.
  const reached = new Set([0]);
  for (const node of reached) {
    for (let j = 0; node < rows && j < columns; j++) if (data[node + j * rows] > 0) reached.add(rows + j);
    for (let i = 0; node >= rows && i < rows; i++) if (data[i + (node - rows) * rows] > 0) reached.add(i);
  }
  const names = [...rowLevels.map((level) => `row "${level}"`), ...columnLevels.map((level) => `column "${level}"`)];
  const stranger = names.find((_, node) => !reached.has(node));
  return stranger && `no chain of observed cells links ${stranger} to ${names[0]}`;
}
