import { InputError } from "@selinf/core";
import {
  allocate,
  axpy,
  createMatrix,
  crossProduct,
  crossVector,
  type DenseMatrix,
  multiply,
  multiplyVector,
  normalizeColumns,
  QR,
  symmetricEigen,
  transpose,
} from "@selinf/numerics";
import { cachedGram, type Design } from "@selinf/solvers";

/** X = basis × coordinates, where the basis holds the left singular vectors. */
export interface Decomposition {
  /** The squared singular values, descending. */
  readonly values: Float64Array;
  readonly basis: DenseMatrix;
  readonly coordinates: DenseMatrix;
}

/** A tall design is first reduced to its span, so that no vector comes from dividing by a small singular value. */
export function decompose(x: DenseMatrix, progress?: (fraction: number) => void): Decomposition {
  const span = x.rows > x.columns ? new QR(x).basis() : undefined;
  const reduced = span ? crossProduct(span, x) : x;
  progress?.(0.1);
  const products = crossProduct(transpose(reduced));
  progress?.(0.3);
  const { values, vectors } = symmetricEigen(products);
  progress?.(0.8);
  return {
    values: values.map((value) => Math.max(value, 0)),
    basis: span ? multiply(span, vectors) : vectors,
    coordinates: crossProduct(vectors, reduced),
  };
}

/** I − Σ (1 − shrinkage) uu' over the top singular vectors u: it caps every singular value at the threshold. */
export interface Trim {
  readonly vectors: DenseMatrix;
  readonly shrinkage: readonly number[];
  /** Absent when nothing is trimmed. */
  readonly threshold?: number;
}

/** Squared singular values below this share of the largest are rounding in a Gram matrix. */
const RANK_SHARE = 1e-14;
/** Keeps a product such as 0.29 × 100 from rounding down. */
const COUNT_SLACK = 1e-9;

/** How many of the singular values of a rows × columns matrix a share trims. */
export function trimCount(share: number, rows: number, columns: number): number {
  return Math.floor(share * Math.min(rows, columns) + COUNT_SLACK);
}

export function requireRank(values: ArrayLike<number>, count: number, largest: number, option: string): void {
  if (count === 0 || values[count - 1] > RANK_SHARE * largest) return;
  const message = `\`${option}\` trims ${count} singular values, which exceeds the rank of the design. Lower it, or set \`standardize\` if the columns' units differ widely.`;
  throw new InputError("trimExceedsRank", message, option);
}

/** The trim of the first `count` of the given squared singular values and vectors. */
export function trimOf(values: ArrayLike<number>, vectors: DenseMatrix, count: number): Trim {
  return {
    vectors: { rows: vectors.rows, columns: count, data: vectors.data.subarray(0, vectors.rows * count) },
    shrinkage: Array.from({ length: count }, (_, i) => Math.sqrt(values[count - 1] / values[i])),
    threshold: count > 0 ? Math.sqrt(values[count - 1]) : undefined,
  };
}

/** T v, or T² v. */
export function trimVector({ vectors, shrinkage }: Trim, vector: Float64Array, power: 1 | 2 = 1): Float64Array {
  const removed = crossVector(vectors, vector).map((part, i) => part * (shrinkage[i] ** power - 1));
  const out = multiplyVector(vectors, removed);
  axpy(1, vector, out);
  return out;
}

/** T A, in the workspace. */
export function trimMatrix({ vectors, shrinkage }: Trim, matrix: DenseMatrix): DenseMatrix {
  const count = shrinkage.length;
  const parts = count > 0 ? crossProduct(vectors, matrix, allocate) : undefined;
  for (let j = 0; parts && j < parts.columns; j++)
    for (let i = 0; i < count; i++) parts.data[i + j * count] *= shrinkage[i] - 1;
  const out = parts ? multiply(vectors, parts, allocate) : createMatrix(matrix.rows, matrix.columns, allocate);
  axpy(1, matrix.data, out.data);
  return out;
}

/** Scales transformed columns in place, so that a plain lasso weighs each by its root mean square. Zero columns stay out. */
export function weightedDesign(
  x: DenseMatrix,
  scales: Float64Array = normalizeColumns(x, false, true).spreads,
): Design {
  const { rows: n, columns: p } = x;
  const gram = cachedGram(
    x,
    Math.min(n, p),
    scales.map((scale) => Number(scale > 0)),
  );
  return { n, p, x, intercept: false, centers: new Float64Array(p), scales, gram };
}
