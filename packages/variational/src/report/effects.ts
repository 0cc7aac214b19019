import { type Context, type Effect, type Interval, nameOf, waldInference } from "@selinf/core";
import type { Solution } from "../fit/solution.js";
import { type Level, limitsOf } from "../limits/limits.js";
import { type Linearization, outputError } from "../limits/linearize.js";
import { trueCoefficients } from "../limits/true-coefficients.js";
import type { Settings } from "../options.js";

/** The intercept of the target. */
export interface InterceptDetails {
  /** Its estimate. */
  estimate: number;
  /** Its interval, under the same `limits` as the effects'. */
  interval: Interval;
}

/** The effects and the intercept of one target. */
export interface Estimates {
  readonly effects: Effect[];
  readonly intercept: InterceptDetails;
}

/** The Wald test that a coefficient is 0, in the user's units. */
function testOf(estimate: number, standardError: number, { adjust }: Level, context: Context): Partial<Effect> {
  const { interval: _, ...test } = waldInference(estimate, standardError, context);
  return { ...test, adjustedPValue: adjust?.(test.statistic, Math.min(1, 2 * Math.min(test.pLess, test.pGreater))) };
}

/** Inverting any map gives the Wald test for an active column, and p = 1 for an idle one, whose interval always holds 0. */
export function penalizedEstimates(
  linearization: Linearization,
  level: Level,
  settings: Settings,
  context: Context,
): Estimates {
  const { solution, isFree, boundary } = linearization;
  const { design, coefficients } = solution;
  const [interval, ...intervals] = limitsOf(linearization, level, settings, context);
  const copies = new Set(design.twins?.flatMap((set) => set.slice(1)));
  const effects = intervals.map(([lower, upper], j): Effect => {
    // A twin's 0 would only say that another column stands for it.
    if (copies.has(j)) return { name: nameOf(design, j), index: j };
    const scale = design.scales[j];
    const estimate = coefficients[j] / scale;
    const effect: Effect = { name: nameOf(design, j), index: j, estimate, interval: [lower / scale, upper / scale] };
    if (boundary.length > 0) return effect;
    if (!isFree[j]) return { ...effect, pValue: 1, logPValue: 0, adjustedPValue: level.adjust && 1 };
    return { ...effect, ...testOf(estimate, outputError(linearization, j + 1) / scale, level, context) };
  });
  return { effects, intercept: { estimate: solution.intercept, interval } };
}

export function trueEstimates(
  solution: Solution,
  level: Level,
  { nodewise }: Settings,
  dependent: readonly number[],
  context: Context,
): Estimates {
  const { design } = solution;
  const { intercept, slopes } = trueCoefficients(solution, nodewise?.lambda, context);
  const around = (value: number, error: number): Interval => [
    value - level.critical * error,
    value + level.critical * error,
  ];
  const effects = slopes.map((slope, j): Effect => {
    const effect = { name: nameOf(design, j), index: j };
    if (!slope || dependent.includes(j)) return effect;
    const [estimate, error] = [slope.value / design.scales[j], slope.standardError / design.scales[j]];
    return { ...effect, ...testOf(estimate, error, level, context), interval: around(estimate, error) };
  });
  return {
    effects,
    intercept: {
      estimate: intercept.value,
      interval: around(intercept.value, dependent.length > 0 ? Infinity : intercept.standardError),
    },
  };
}
