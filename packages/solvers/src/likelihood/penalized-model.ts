import { allocate, column, createMatrix, type DenseMatrix, multiplyVector } from "@selinf/numerics";
import type { Likelihood, LikelihoodPoint } from "./likelihood.js";

/** Minimise −loglik(intercept + Xb)/n + (ridge/2)|b|² + Σ penalty_j |b_j|. */
export interface PenalizedModel<Point extends LikelihoodPoint = LikelihoodPoint> {
  /** The columns, best centred and from `allocate`. */
  readonly x: DenseMatrix;
  /** The log likelihood. */
  readonly likelihood: Likelihood<Point>;
  /** Whether to fit an unpenalised intercept. False for a Cox model. */
  readonly intercept: boolean;
  /** Default: 0. */
  readonly ridge?: number;
  /** What errors call the columns. */
  readonly names?: readonly string[];
}

/** The given columns, after a column of ones if there is an intercept. It uses `allocate`. */
export function modelColumns(x: DenseMatrix, columns: readonly number[], intercept: boolean): DenseMatrix {
  const lead = Number(intercept);
  const out = createMatrix(x.rows, lead + columns.length, allocate);
  out.data.fill(1, 0, lead * x.rows);
  for (const [i, j] of columns.entries()) out.data.set(column(x, j), (lead + i) * x.rows);
  return out;
}

/** intercept + Xb. */
export function predictorOf(x: DenseMatrix, fit: { coefficients: Float64Array; intercept: number }): Float64Array {
  const out = multiplyVector(x, fit.coefficients);
  for (let i = 0; i < out.length; i++) out[i] += fit.intercept;
  return out;
}
