import { allocate, createMatrix, crossProduct, type DenseMatrix, multiplyVector } from "@selinf/numerics";
import { type Gram, matrixGram } from "@selinf/solvers";

/** 200 MB. A larger Gram matrix is never formed; its columns are computed and cached as they are needed. */
export const MAX_GRAM_ENTRIES = 25_000_000;

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, j) => j);
}

/** Whether forming X'X, at the cost of p/2 passes over X, pays for work that would otherwise take `passes`. */
export function worthForming(p: number, passes: number): boolean {
  return p * p <= MAX_GRAM_ENTRIES && p < 2 * passes;
}

/** A formed matrix whose products use SIMD if it came from `allocate`. */
export function denseGram(matrix: DenseMatrix, maxRank: number): Gram & { formed: true } {
  const spread = new Float64Array(matrix.rows);
  return {
    ...matrixGram(matrix, maxRank),
    formed: true,
    multiply(columns: readonly number[], values: ArrayLike<number>, out?: Float64Array): Float64Array {
      for (let i = 0; i < columns.length; i++) spread[columns[i]] = values[i];
      const product = multiplyVector(matrix, spread, out);
      for (const j of columns) spread[j] = 0;
      return product;
    },
  };
}

/** X'X/n for about `passes` products: formed if that is worth it, and otherwise the cached one. */
export function gramFor({ x, gram }: { x: DenseMatrix; gram: Gram }, passes: number): Gram {
  if (!worthForming(x.columns, passes)) return gram;
  const matrix = crossProduct(x, x, allocate);
  const { data } = matrix;
  for (let i = 0, factor = 1 / x.rows; i < data.length; i++) data[i] *= factor;
  return denseGram(matrix, gram.maxRank);
}

/** The same, where the columns themselves are not at hand. */
export function formedGram(gram: Gram): Gram {
  const all = range(gram.diagonal.length);
  const matrix = createMatrix(all.length, all.length, allocate);
  matrix.data.set(gram.block(all, all).data);
  return denseGram(matrix, gram.maxRank);
}

/** Writes a block of G at `start`; for a formed matrix, without the copy that `block` makes. */
export function copyBlock(
  gram: Gram,
  rows: readonly number[],
  columns: readonly number[],
  out: Float64Array,
  start: number,
): void {
  if (!("formed" in gram)) {
    out.set(gram.block(rows, columns).data, start);
    return;
  }
  let at = start;
  for (const j of columns) {
    const source = gram.column(j);
    for (let i = 0; i < rows.length; i++) out[at++] = source[rows[i]];
  }
}
