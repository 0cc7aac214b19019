import { type Interval, normalQuantile, solveIncreasing, truncatedLimit } from "@selinf/numerics";
import { scoreAtLeast } from "../score-set.js";
import { ModifiedPratt } from "./modified-pratt.js";
import { QuasiConventional, weightForBudget } from "./quasi-conventional.js";
import { SelectedNormal } from "./selected-normal.js";
import { Shortest } from "./shortest.js";

/** How the interval of an estimate that passed a threshold is built. */
export type IntervalType =
  "quasiConventional" | "shortest" | "modifiedPratt" | "equalTailed" | "likelihoodRatio" | "fcrAdjusted";

/** An interval type with its tuning. */
export interface IntervalTuning {
  intervalType: IntervalType;
  lengthWeight: number;
  lengthBudget?: number;
  ratio: number;
}

/** The ends of the interval for a z-score x at or above the cutoff. */
export interface IntervalRule {
  lower(x: number): number;
  upper(x: number): number;
  /** The weight of a quasi-conventional interval. */
  lengthWeight?: number;
}

/** Computes the constants of one cutoff. `selectedShare` is the share of all estimates that were selected. */
export function intervalRule(
  tuning: IntervalTuning,
  cutoff: number,
  alpha: number,
  selectedShare: number,
): IntervalRule {
  const law = new SelectedNormal(cutoff);
  switch (tuning.intervalType) {
    case "shortest":
      return new Shortest(law, alpha);
    case "quasiConventional": {
      const shortest = new Shortest(law, alpha);
      const lengthWeight = tuning.lengthBudget ? weightForBudget(shortest, tuning.lengthBudget) : tuning.lengthWeight;
      return Object.assign(new QuasiConventional(shortest, lengthWeight), { lengthWeight });
    }
    case "modifiedPratt": {
      const shortest = new Shortest(law, alpha);
      return tuning.ratio === 1 ? shortest : new ModifiedPratt(shortest, tuning.ratio);
    }
    case "equalTailed": {
      const region: Interval[] = scoreAtLeast(0, 1, cutoff, true);
      const limit = (x: number, tail: number): number => truncatedLimit({ family: "normal", sd: 1 }, region, x, tail);
      return { lower: (x) => limit(x, alpha / 2), upper: (x) => limit(x, 1 - alpha / 2) };
    }
    case "likelihoodRatio":
      return { lower: (x) => likelihoodEnd(law, alpha, x, -1), upper: (x) => likelihoodEnd(law, alpha, x, 1) };
    case "fcrAdjusted": {
      const reach = -normalQuantile((alpha * selectedShare) / 2);
      return { lower: (x) => x - reach, upper: (x) => x + reach };
    }
  }
}

/** Where the conditional log-likelihood, which is concave, has fallen z²/2 from its peak. */
function likelihoodEnd(law: SelectedNormal, alpha: number, x: number, side: number): number {
  const deviance = (t: number): number => (x - t) ** 2 + 2 * law.logSelection(t);
  const peak = law.likeliest(x);
  const level = deviance(peak) + normalQuantile(alpha / 2) ** 2;
  return peak + side * solveIncreasing((distance) => deviance(peak + side * distance) - level, 0, 1);
}
