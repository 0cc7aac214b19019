import { column, createMatrix, type DenseMatrix, selectColumns, selectRows } from "@selinf/numerics";
import { checkIndices } from "./selected.js";

/** The part of a design that a least-squares fit uses. */
export interface ModelOptions {
  /** Default: all. */
  columns?: readonly number[];
  /** Default: all. */
  rows?: readonly number[];
  /** Default: true. */
  intercept?: boolean;
}

/** Those of `rows` (by default all `count`) that have weight, with the root of each one's weight. */
export function weightedRows(
  count: number,
  caseWeights?: ArrayLike<number>,
  among?: readonly number[],
): { rows: number[]; roots: number[] } {
  const all = among ? checkIndices(among, count, "`rows`") : Array.from({ length: count }, (_, i) => i);
  const rows = all.filter((i) => !caseWeights || caseWeights[i] > 0);
  return { rows, roots: rows.map((i) => Math.sqrt(caseWeights?.[i] ?? 1)) };
}

/** The chosen rows and columns, each row times its entry of `roots`: least squares on these is weighted. */
export function weightedModelMatrix(x: DenseMatrix, options: ModelOptions, roots: readonly number[]): DenseMatrix {
  const { rows, columns, data } = modelMatrix(x, options);
  return { rows, columns, data: data.map((value, at) => value * roots[at % rows]) };
}

/** The chosen rows and columns; with an intercept they are centred, after a first column of ones. */
export function modelMatrix(x: DenseMatrix, { columns, rows, intercept = true }: ModelOptions): DenseMatrix {
  let model = columns ? selectColumns(x, checkIndices(columns, x.columns, "`columns`")) : x;
  if (rows) model = selectRows(model, checkIndices(rows, x.rows, "`rows`"));
  if (!intercept) return model;
  const full = createMatrix(model.rows, model.columns + 1);
  full.data.fill(1, 0, model.rows).set(model.data, model.rows);
  // Centring changes no slope, and keeps a column with a large mean from passing for the intercept.
  for (let j = 1; j < full.columns; j++) {
    const values = column(full, j);
    const mean = values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length + values[0];
    for (let i = 0; i < values.length; i++) values[i] -= mean;
  }
  return full;
}
