import { withWorkspace } from "@selinf/numerics";
import {
  describeNoise,
  estimateNoise,
  type NoiseDescription,
  type NoiseDetails,
  prepareDesign,
  prepareResponse,
} from "@selinf/solvers";
import type { GroupedDesign } from "./grouped-design.js";

/** A known noise level, or how to estimate it: by least squares on all columns, or by the scaled lasso. */
export type GroupSigma = number | "full" | "scaledLasso";

export const NORMAL_ERRORS = "independent normal errors of equal variance";

/** The lasso's rule, applied to the columns that were not left out. */
export function noiseOf({ x, y, intercept }: GroupedDesign, rule: GroupSigma | undefined): NoiseDetails {
  if (typeof rule === "number") return { sigma: rule, sigmaRule: "known" };
  return withWorkspace((): NoiseDetails => {
    const design = prepareDesign({ x }, { intercept });
    const noise = estimateNoise(design, prepareResponse(design, { y }), rule, "full");
    return { sigma: noise.sigma, sigmaRule: noise.rule, df: noise.df };
  });
}

export function describeGroupNoise({ sigma, sigmaRule, df }: NoiseDetails): NoiseDescription {
  return describeNoise({ sigma, rule: sigmaRule, df }, true, "Give `sigma`, or use the F tests of group stepwise.");
}
