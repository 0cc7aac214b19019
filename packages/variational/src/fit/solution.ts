import { crossVector } from "@selinf/numerics";
import { type Design, type Penalty, type PreparedResponse, residualOf } from "@selinf/solvers";

/** A penalised regression, on centred columns. */
export interface Problem {
  readonly design: Design;
  readonly response: PreparedResponse;
  readonly ridge: number;
  /** Each column's weight in the penalty. */
  readonly weights: Float64Array;
}

/** A stationary point of a {@link Problem}. */
export interface Solution extends Problem {
  readonly penalties: readonly Penalty[];
  readonly coefficients: Float64Array;
  readonly intercept: number;
  /** The columns that move with the data. At a knot of the path, one of them may be at 0. */
  readonly active: readonly number[];
  /** Of the coefficient where it is penalised and active, and otherwise of the gradient. */
  readonly signs: Float64Array;
  readonly residual: Float64Array;
  /** X'r/n. */
  readonly gradient: Float64Array;
  /** The columns' means, in the design's units. */
  readonly means: Float64Array;
}

export function solutionAt(
  problem: Problem,
  penalties: readonly Penalty[],
  {
    coefficients,
    active,
    signs: activeSigns,
  }: { coefficients: Float64Array; active: readonly number[]; signs: readonly number[] },
): Solution {
  const { design, response } = problem;
  const residual = residualOf(design.x, response.y, coefficients);
  const gradient = crossVector(design.x, residual).map((value) => value / design.n);
  const signs = gradient.map((value) => (value < 0 ? -1 : 1));
  for (const [i, j] of active.entries()) signs[j] = activeSigns[i] || 1;
  const means = design.centers.map((center, j) => center / design.scales[j]);
  const intercept = active.reduce((rest, j) => rest - means[j] * coefficients[j], response.center);
  return { ...problem, penalties, coefficients, intercept, active, signs, residual, gradient, means };
}

/** P''(|b_j|), the ridge included. */
export function curvatureOf({ penalties, coefficients, ridge }: Solution, j: number): number {
  return ridge + penalties[j].pieceAt(Math.abs(coefficients[j])).curvature;
}

/** The penalised columns within epsilon of leaving or entering, on the scale of Yin (2015). */
export function boundaryOf({ design, penalties, coefficients, gradient }: Solution, epsilon: number): number[] {
  if (epsilon === 0) return [];
  return [...coefficients.keys()].filter((j): boolean => {
    const lambda = penalties[j].slope(0);
    const distance = coefficients[j] === 0 ? lambda - Math.abs(gradient[j]) : Math.abs(coefficients[j]);
    return lambda > 0 && design.gram.diagonal[j] > 0 && 2 * distance <= epsilon;
  });
}
