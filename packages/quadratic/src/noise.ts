import { formatNumber, type Guarantee, InputError, type Warning } from "@selinf/core";
import { column, selectColumns, withWorkspace } from "@selinf/numerics";
import { estimateNoise, type Noise, plugInWarnings, prepareDesign, prepareResponse } from "@selinf/solvers";
import type { GroupedDesign } from "./grouped-design.js";

/** A known noise level, or how to estimate it: by least squares on all columns, or by the scaled lasso. */
export type GroupSigma = number | "full" | "scaledLasso";

/** The noise level that a result used. */
export interface NoiseDetails {
  /** The standard deviation of the errors, given or estimated. */
  sigma: number;
  /** Where it came from. */
  sigmaRule: Noise["rule"];
  /** The residual degrees of freedom behind an estimate. */
  df?: number;
}

export const NORMAL_ERRORS = "independent normal errors of equal variance";

/** The lasso's rule, applied to the columns that are not constant. */
export function noiseOf({ x, y, intercept }: GroupedDesign, rule: GroupSigma | undefined): NoiseDetails {
  if (typeof rule === "number") return { sigma: rule, sigmaRule: "known" };
  const varying = Array.from({ length: x.columns }, (_, j) => j).filter((j) =>
    column(x, j).some((value) => value !== 0),
  );
  if (varying.length === 0)
    throw new InputError("constantColumn", "Every column is constant, so there is nothing to select.", "x");
  return withWorkspace((): NoiseDetails => {
    const design = prepareDesign({ x: varying.length === x.columns ? x : selectColumns(x, varying) }, { intercept });
    const noise = estimateNoise(design, prepareResponse(design, { y }), rule, "full");
    return { sigma: noise.sigma, sigmaRule: noise.rule, df: noise.df };
  });
}

export function describeNoise({ sigma, sigmaRule, df }: NoiseDetails): {
  guarantee: Partial<Guarantee>;
  warnings: Warning[];
  summary: string;
} {
  const [source, assumption] =
    sigmaRule === "known"
      ? ["given", "the given sigma"]
      : sigmaRule === "full"
        ? [`full model, ${df} df`, "a mean that is linear in all the columns, so that sigma is estimated well"]
        : ["scaled lasso", "a sparse linear mean, so that sigma is estimated well"];
  return {
    guarantee: { accuracy: sigmaRule === "known" ? "exact" : "asymptotic", assumptions: [NORMAL_ERRORS, assumption] },
    warnings: plugInWarnings({ sigma, rule: sigmaRule, df }, "Give `sigma`, or use the F tests of group stepwise."),
    summary: `sigma ${formatNumber(sigma, 5)} (${source})`,
  };
}
