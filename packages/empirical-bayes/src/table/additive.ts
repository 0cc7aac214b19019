import type { DenseMatrix } from "@selinf/core";
import { column, dot, mean, multiplyVector } from "@selinf/numerics";

/** The table whose cell (i, j) is rows[i] + columns[j]. */
export interface Additive {
  rows: Float64Array;
  columns: Float64Array;
}

export type InnerProduct = (a: Additive, b: Additive) => number;

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function margins(matrix: DenseMatrix): Additive {
  const columns = Float64Array.from({ length: matrix.columns }, (_, j) => sumOf(column(matrix, j)));
  return { rows: multiplyVector(matrix, new Float64Array(matrix.columns).fill(1)), columns };
}

/** A new matrix whose entry (i, j) is `entry(old value, i, j)`. */
export function mapCells(
  { rows, columns, data }: DenseMatrix,
  entry: (value: number, i: number, j: number) => number,
): DenseMatrix {
  const out = new Float64Array(data.length);
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) out[i + j * rows] = entry(data[i + j * rows], i, j);
  return { rows, columns, data: out };
}

/** a + scale × b, with column effects that sum to 0, so that no large constant cancels between rows and columns. */
export function combine(a: Additive, scale: number, b: Additive): Additive {
  const [rows, columns] = [a.rows.slice(), a.columns.slice()];
  const level = mean(columns) + scale * mean(b.columns);
  for (let i = 0; i < rows.length; i++) rows[i] += scale * b.rows[i] + level;
  for (let j = 0; j < columns.length; j++) columns[j] += scale * b.columns[j] - level;
  return { rows, columns };
}

/** Σ a b over all cells, in O(r + c). */
export function overAllCells(a: Additive, b: Additive): number {
  const cross = sumOf(a.rows) * sumOf(b.columns) + sumOf(b.rows) * sumOf(a.columns);
  return a.columns.length * dot(a.rows, b.rows) + a.rows.length * dot(a.columns, b.columns) + cross;
}

/** Σ weight a b. */
export function weightedBy(weights: DenseMatrix): InnerProduct {
  const sums = margins(weights);
  return (a, b) => {
    let total = dot(a.rows, multiplyVector(weights, b.columns)) + dot(b.rows, multiplyVector(weights, a.columns));
    for (let i = 0; i < sums.rows.length; i++) total += sums.rows[i] * a.rows[i] * b.rows[i];
    for (let j = 0; j < sums.columns.length; j++) total += sums.columns[j] * a.columns[j] * b.columns[j];
    return total;
  };
}
