import { withWorkspace } from "@selinf/numerics";
import {
  describeNoise,
  estimateNoise,
  type NoiseDescription,
  type NoiseDetails,
  prepareDesign,
  prepareResponse,
  sigmaScale,
} from "@selinf/solvers";
import type { GroupedDesign } from "./grouped-design.js";

/** A known noise level, or how to estimate it: by least squares on all columns, or by the scaled lasso. */
export type GroupSigma = number | "full" | "scaledLasso";

/** The lasso's rule, applied to the columns that were not left out. Its sigma is that of the design's rows. */
export function noiseOf(grouped: GroupedDesign, rule: GroupSigma | undefined): NoiseDetails {
  const { x, y, intercept, rowWeights } = grouped;
  if (typeof rule === "number") return { sigma: rule / sigmaScale(grouped), sigmaRule: "known" };
  return withWorkspace((): NoiseDetails => {
    // Weighted rows have lost their intercept already, and plain centring would spoil that.
    const design = prepareDesign({ x }, { intercept: intercept && !rowWeights });
    const noise = estimateNoise(
      rowWeights ? { ...design, intercept } : design,
      prepareResponse(design, { y }),
      rule,
      "full",
    );
    return { sigma: noise.sigma, sigmaRule: noise.rule, df: noise.df };
  });
}

export function describeGroupNoise(design: GroupedDesign, { sigma, sigmaRule, df }: NoiseDetails): NoiseDescription {
  const scale = design.rowWeights && sigmaScale(design);
  return describeNoise(
    { sigma, scale, rule: sigmaRule, df },
    true,
    "Give `sigma`, or use the F tests of group stepwise.",
  );
}
