import { InputError } from "@selinf/core";
import {
  allocate,
  axpy,
  Cholesky,
  column,
  createMatrix,
  crossProduct,
  crossVector,
  type DenseMatrix,
  dot,
  multiply,
  multiplyVector,
  norm,
  QR,
  selectColumns,
} from "@selinf/numerics";
import { factorColumns, gather, quoteColumn } from "@selinf/solvers";
import { curvatureOf, type Solution } from "../fit/solution.js";

/**
 * How a fit answers a perturbation W'ξ of its mean score, for standard normal ξ. It has p + 1 outputs: the intercept,
 * then for each column its coefficient if that is free to move, and otherwise its gradient. With δ the moves of the
 * boundary columns, output i is `responses`' column i times ξ, plus `loads`' row i times δ.
 */
export interface Linearization {
  readonly solution: Solution;
  readonly isFree: Uint8Array;
  readonly boundary: readonly number[];
  readonly responses: DenseMatrix;
  readonly loads: DenseMatrix;
  /** Each column's curvature once the other free columns have adjusted; 0 for one in their span. */
  readonly stiffness: Float64Array;
}

/** What rounding leaves of the curvature of a column in the span of others, as in `Cholesky`. */
const DEPENDENT_SHARE = 1e-11;

/** The curvature that the free columns leave of one with the given mean square. */
export function stiffnessOf(left: number, meanSquare: number): number {
  return Math.abs(left) > DEPENDENT_SHARE * meanSquare ? left : 0;
}

/** W, whose row i is (r_i, r_i x_i − g)/√(n(n − 1)), so that W'W estimates the covariance of the mean score. It uses `allocate`. */
export function scoreRows({ design, residual, gradient }: Solution): DenseMatrix {
  const { n, p, x } = design;
  const scale = 1 / Math.sqrt(n * (n - 1));
  const rows = createMatrix(n, p + 1, allocate);
  axpy(scale, residual, column(rows, 0));
  for (let j = 0; j < p; j++) {
    for (let i = 0, at = j * n; i < n; i++, at++) rows.data[n + at] = scale * (residual[i] * x.data[at] - gradient[j]);
  }
  return rows;
}

/** A score column with less than this share of its length outside the others' span adds no degree of freedom. */
const RANK_SHARE = 1e-7;

export function factorScores(rows: DenseMatrix): QR {
  return new QR(rows, RANK_SHARE);
}

/** The factor of G + P'' on some columns. Unless it is positive definite, the population's minimiser is not unique. */
export function factorCurvature(solution: Solution, columns: readonly number[]): Cholesky {
  const { design } = solution;
  const hessian = design.gram.block(columns, columns);
  for (const [i, j] of columns.entries()) hessian.data[i + i * columns.length] += curvatureOf(solution, j);
  const factor = Cholesky.of(hessian);
  if (factor) return factor;
  factorColumns(design, columns, design.gram.block(columns, columns), "the target is not unique");
  const concave = columns.filter((j) => curvatureOf(solution, j) < 0).map((j) => quoteColumn(design, j));
  const message = `The objective is not convex at the fit in ${concave.join(", ")}, so the target is not unique. Raise \`concavity\`, or standardise the columns.`;
  throw new InputError("targetNotUnique", message, "concavity");
}

/** The sandwich on the free columns, and what it leaves for the others, in O(npk). It uses `allocate`. */
export function linearize(
  solution: Solution,
  boundary: readonly number[] = [],
  progress?: (fraction: number) => void,
): Linearization {
  const { design, means } = solution;
  const { n, p, x, gram } = design;
  const free = solution.active.filter((j) => !boundary.includes(j));
  const isFree = new Uint8Array(p);
  for (const j of free) isFree[j] = 1;
  if (boundary.length > 0) factorCurvature(solution, [...free, ...boundary]);
  const factor = factorCurvature(solution, free);
  const inverse = factor.inverse();
  const responses = scoreRows(solution);
  progress?.(0.1);
  const moves = multiply(
    selectColumns(
      responses,
      free.map((j) => j + 1),
    ),
    inverse,
    allocate,
  );
  const cross = crossProduct(selectColumns(x, free, allocate), x);
  for (let at = 0; at < cross.data.length; at++) cross.data[at] /= n;
  const stiffness = new Float64Array(p);
  const shift = new Float64Array(n);
  axpy(-1, multiplyVector(moves, gather(means, free), shift), column(responses, 0));
  for (let j = 0; j < p; j++) {
    if (isFree[j]) continue;
    progress?.(0.5 + (0.5 * j) / p);
    axpy(-1, multiplyVector(moves, column(cross, j), shift), column(responses, j + 1));
    const half = factor.solveLower(column(cross, j));
    const left = gram.diagonal[j] + curvatureOf(solution, j) - dot(half, half);
    stiffness[j] = stiffnessOf(left, gram.diagonal[j]);
  }
  for (const [i, j] of free.entries()) {
    column(responses, j + 1).set(column(moves, i));
    stiffness[j] = 1 / column(inverse, i)[i];
  }
  const loads = createMatrix(p + 1, boundary.length);
  for (const [b, j] of boundary.entries()) {
    const load = column(loads, b);
    const displaced = factor.solve(column(cross, j));
    load.set(crossVector(cross, displaced), 1);
    axpy(-1, gram.column(j), load.subarray(1));
    load[j + 1] -= curvatureOf(solution, j);
    for (const [i, other] of free.entries()) load[other + 1] = -displaced[i];
    load[0] = dot(gather(means, free), displaced) - means[j];
  }
  return { solution, isFree, boundary, responses, loads, stiffness };
}

/** The standard error of an output when the boundary columns stay put. */
export function outputError({ responses }: Linearization, output: number): number {
  const values = column(responses, output);
  return norm(values);
}
