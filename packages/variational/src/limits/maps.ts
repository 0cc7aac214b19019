import type { Interval } from "@selinf/core";
import { curvatureOf } from "../fit/solution.js";
import type { VariationalMap } from "../options.js";
import type { Linearization } from "./linearize.js";

/** What the maps need of a {@link Linearization}. */
export type LocalFit = Pick<Linearization, "solution" | "isFree" | "stiffness">;

/** A function of the fit whose error is `weight` × the error of a column's coefficient, plus that of its idle gradient. */
export interface Statistic {
  /** 0 for the intercept, or 1 + the column. */
  readonly output: number;
  readonly value: number;
  readonly weight: number;
}

/** A parameter, as an increasing function of some statistics. */
export interface MappedParameter {
  readonly statistics: Statistic[];
  map(values: number[]): number;
}

/** The curvature that the maps of Yin (2015) take every column to have, on our scale of half his objective. */
export const ASSUMED_STIFFNESS = { lasso: 0.5, general: 1 } as const;

/** The coefficient is soft(u, lambda)/stiffness, for u = (stiffness − P'') b + g. */
function thresholded({ solution }: LocalFit, j: number, stiffness: number): MappedParameter {
  const lambda = solution.penalties[j].slope(0);
  const value = (stiffness - curvatureOf(solution, j)) * solution.coefficients[j] + solution.gradient[j];
  return {
    statistics: [{ output: j + 1, value, weight: stiffness }],
    map: ([u]) => (Math.abs(u) > lambda ? (u - Math.sign(u) * lambda) / stiffness : 0),
  };
}

/** Chapter 3, with m = 1/2: one statistic bounds the positive part of the coefficient, and one the negative part. */
function general({ solution }: LocalFit, j: number): MappedParameter {
  const { coefficients, gradient, signs, penalties, ridge } = solution;
  const size = Math.abs(coefficients[j]);
  const pull = signs[j] * (penalties[j].slope(size) + ridge * size);
  const near = { output: j + 1, value: coefficients[j] + gradient[j] - pull, weight: 1 };
  const far = { output: j + 1, value: coefficients[j] + gradient[j] + pull, weight: 1 + 2 * curvatureOf(solution, j) };
  return {
    statistics: signs[j] > 0 ? [near, far] : [far, near],
    map: ([plus, minus]) => Math.max(plus, 0) + Math.min(minus, 0),
  };
}

/** The intercept, then each column's coefficient. */
export function mappedParameters(linearization: LocalFit, map: VariationalMap): MappedParameter[] {
  const { solution, stiffness, isFree } = linearization;
  const plain = (output: number, value: number): MappedParameter => ({
    statistics: [{ output, value, weight: 1 }],
    map: ([u]) => u,
  });
  const columns = Array.from(stiffness, (own, j): MappedParameter => {
    // Without a kink at 0 there is nothing to threshold.
    if (isFree[j] && solution.weights[j] === 0) return plain(j + 1, solution.coefficients[j]);
    if (map === "general") return general(linearization, j);
    return thresholded(linearization, j, map === "scaled" ? own : ASSUMED_STIFFNESS.lasso);
  });
  return [plain(0, solution.intercept), ...columns];
}

/** From the range of each statistic's error, in the order of the parameters' statistics, to each parameter's interval. */
export function mapLimits(parameters: MappedParameter[], errors: Interval[]): Interval[] {
  let at = 0;
  return parameters.map(({ statistics, map }): Interval => {
    const own = statistics.map(({ value }) => ({ value, error: errors[at++] }));
    return [map(own.map(({ value, error }) => value - error[1])), map(own.map(({ value, error }) => value - error[0]))];
  });
}
