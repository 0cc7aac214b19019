import { type Context, InputError } from "@selinf/core";
import { axpy, Cholesky, column, dot, leastSquares, multiplyVector, selectColumns } from "@selinf/numerics";
import { type Design, scatter, solveLasso, usedColumns } from "@selinf/solvers";
import { requireNoise } from "../fit/fit.js";
import type { Solution } from "../fit/solution.js";

/** An estimate that is about normal, in the design's units. */
export interface Estimate {
  readonly value: number;
  readonly standardError: number;
}

/** For column j, a combination of the columns that is nearly orthogonal to all the others. */
type Contrasts = (j: number) => Float64Array;

function exactContrasts(design: Design, columns: number[]): Contrasts {
  if (columns.length >= design.n - 1) {
    const message = `Least squares needs more rows than the ${columns.length + 1} coefficients. For the true target here, give \`nodewise.lambda\`.`;
    throw new InputError("targetNotIdentifiable", message, "nodewise.lambda");
  }
  const { factor } = Cholesky.ofIndependent(design.gram.block(columns, columns));
  return (j) => scatter(columns, factor.solve(columns.map((other) => Number(other === j))), design.p);
}

/** The used columns, less those that earlier ones determine; on wide data that would be all but the first few. */
function spanningColumns(design: Design): number[] {
  const used = usedColumns(design);
  if (used.length >= design.n - 1) return used;
  return Cholesky.ofIndependent(design.gram.block(used, used)).kept.map((i) => used[i]);
}

function nodewiseContrasts({ gram, p }: Design, lambda: number): Contrasts {
  return (j): Float64Array => {
    const { coefficients } = solveLasso(
      { gram, linear: gram.column(j) },
      new Float64Array(p).fill(lambda).fill(Infinity, j, j + 1),
    );
    return coefficients.map((value, other) => (other === j ? 1 : -value));
  };
}

/** Residuals without the penalty's bias, scaled so that their squares estimate the errors'. */
function errorsOf({ design, response, active }: Solution, columns: number[]): Float64Array {
  const { n, x } = design;
  if (columns.length < n - 1)
    return leastSquares(selectColumns(x, columns), response.y).residual.map((value) => value * Math.sqrt(n / (n - 1)));
  const df = n - active.length - 1;
  if (df < 1)
    throw new InputError(
      "noDegreesOfFreedom",
      "The fit leaves no residual degrees of freedom. Raise `lambda`.",
      "lambda",
    );
  return leastSquares(selectColumns(x, active), response.y).residual.map((value) => value * Math.sqrt(n / df));
}

/**
 * Each regression coefficient (undefined for a column that the earlier ones determine): b + Θg, with a sandwich variance.
 * For Θ = G⁻¹ that is least squares. The variance of Yin (2015) holds for a known Θ only, and is not used.
 */
export function trueCoefficients(
  solution: Solution,
  nodewiseLambda: number | undefined,
  { progress }: Context,
): { intercept: Estimate; slopes: (Estimate | undefined)[] } {
  const { design, response, coefficients, residual, means } = solution;
  const { n, p, x } = design;
  const columns = spanningColumns(design);
  progress(0);
  const spanning = new Set(columns);
  const contrastOf =
    nodewiseLambda === undefined ? exactContrasts(design, columns) : nodewiseContrasts(design, nodewiseLambda);
  progress(0);
  const errors = errorsOf(solution, columns);
  requireNoise(solution, errors);
  const sandwich = (weights: Float64Array): number =>
    Math.sqrt(weights.reduce((total, weight, i) => total + (weight * errors[i]) ** 2, 0));
  const interceptWeights = new Float64Array(n).fill(1 / n);
  let intercept = response.center;
  const slopes = Array.from({ length: p }, (_, j): Estimate | undefined => {
    progress(j / p);
    if (!spanning.has(j)) return undefined;
    const score = multiplyVector(x, contrastOf(j));
    const scale = dot(score, column(x, j));
    const weights = score.map((value) => value / scale);
    const value = nodewiseLambda === undefined ? dot(weights, response.y) : coefficients[j] + dot(weights, residual);
    axpy(-means[j], weights, interceptWeights);
    intercept -= means[j] * value;
    return { value, standardError: sandwich(weights) };
  });
  return { intercept: { value: intercept, standardError: sandwich(interceptWeights) }, slopes };
}
