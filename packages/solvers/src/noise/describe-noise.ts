import { type Accuracy, formatNumber, type Guarantee, type Warning } from "@selinf/core";
import { discretenessWarnings } from "../design/discrete-response.js";
import type { Noise } from "./noise.js";

/** The noise level that a result used. */
export interface NoiseDetails {
  /** The standard deviation of the errors, given or estimated. */
  sigma: number;
  /** Where it came from. */
  sigmaRule: Noise["rule"];
  /** The residual degrees of freedom behind an estimate. */
  df?: number;
}

/** What a result says about its noise level. */
export interface NoiseDescription {
  /** The accuracy that it allows, and the assumptions behind it. */
  guarantee: Pick<Guarantee, "accuracy" | "assumptions">;
  /** Set if the response is discrete, or an estimate that is treated as fixed has few degrees of freedom. */
  warnings: Warning[];
  /** For the result's `details`. */
  details: NoiseDetails;
  /** Such as "sigma 54.154 (given)". */
  summary: string;
}

/** With fewer degrees of freedom, treating an estimate of sigma as fixed visibly inflates the error rate. */
const FEW_DEGREES = 30;

/** What a linear method assumes of its errors, unless it is robust. */
export function normalErrors(weighted: boolean): string {
  return weighted
    ? "independent normal errors with variances inverse to the weights (not so with sampling weights)"
    : "independent normal errors of equal variance";
}

function plugInWarnings(df: number | undefined, advice: string): Warning[] {
  if (df === undefined || df >= FEW_DEGREES) return [];
  const message = `The estimate of sigma has only ${df} degree${df === 1 ? "" : "s"} of freedom, so tests may reject too often. ${advice}`;
  return [{ code: "fewDegreesOfFreedom", message }];
}

/**
 * What a noise level allows a result to claim. `steersSelection` says that the selection used sigma too, and `advice`
 * ends the warning.
 */
export function describeNoise(noise: Noise, steersSelection: boolean, advice: string): NoiseDescription {
  const { scale, rule, df, discrete } = noise;
  const sigma = noise.sigma * (scale ?? 1);
  const exact = rule === "known" || (rule === "fullT" && !steersSelection);
  const accuracy: Accuracy = exact && !discrete ? "exact" : rule === "lasso" ? "heuristic" : "asymptotic";
  const linear = "a mean that is linear in all the columns";
  const sparse = "a sparse linear mean and enough rows to estimate sigma well, or tests reject too often";
  const [source, assumption] = {
    known: ["given", "the given sigma"],
    fullT: [`full model, ${df} df, t pivot`, linear],
    full: [`full model, ${df} df`, linear],
    scaledLasso: ["scaled lasso", sparse],
    lasso: ["lasso residuals", sparse],
  }[rule];
  return {
    guarantee: { accuracy, assumptions: [normalErrors(scale !== undefined), assumption] },
    warnings: [...discretenessWarnings(discrete), ...(exact ? [] : plugInWarnings(df, advice))],
    details: { sigma, sigmaRule: rule, df },
    summary: `sigma ${formatNumber(sigma, 5)} (${source})`,
  };
}
