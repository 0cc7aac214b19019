import { formatNumber } from "../format/numbers.js";
import type { Accuracy, Guarantee, Warning } from "../result.js";

/** Where a noise level came from. `"lasso"` is a lasso fit's residuals, and `"function"` an author's own estimate. */
export type SigmaSource = "known" | "fullT" | "full" | "scaledLasso" | "lasso" | "function";

/** The noise level that a result used. */
export interface SigmaDetails<Rule = SigmaSource> {
  /** The standard deviation of the errors, given or estimated. */
  sigma: number;
  /** Where it came from. */
  sigmaRule: Rule;
  /** The residual degrees of freedom behind an estimate. */
  df?: number;
}

/** What a result says about its noise level. */
export interface NoiseDescription<Details = object> {
  /** The accuracy that it allows, and the assumptions behind it. */
  guarantee: Pick<Guarantee, "accuracy" | "assumptions">;
  /** Set if the response is discrete, or an estimate that is treated as fixed has few degrees of freedom. */
  warnings: Warning[];
  /** For the result's `details`. */
  details: Details;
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

/** How a noise level was used. */
export interface NoiseUse {
  /** Whether the rows have case weights. Default: false. */
  weighted?: boolean;
  /** Whether the selection used sigma too, which a t pivot does not allow for. Default: false. */
  steersSelection?: boolean;
  /** Ends the warning about few degrees of freedom. Default: to give `sigma`. */
  advice?: string;
}

/** What a noise level allows a result to claim. */
export function describeNoiseLevel<Rule extends SigmaSource>(
  level: {
    /** The standard deviation of the errors, at weight 1. */
    sigma: number;
    /** Where it came from. */
    rule: Rule;
    /** The residual degrees of freedom behind an estimate. */
    df?: number;
  },
  { weighted = false, steersSelection = false, advice = "Give `sigma` if you know it." }: NoiseUse = {},
): NoiseDescription<SigmaDetails<Rule>> {
  const { sigma, rule, df } = level;
  const exact = rule === "known" || (rule === "fullT" && !steersSelection);
  const accuracy: Accuracy = exact ? "exact" : rule === "lasso" ? "heuristic" : "asymptotic";
  const linear = "a mean that is linear in all the columns";
  const sparse = "a sparse linear mean and enough rows to estimate sigma well, or tests reject too often";
  const [source, assumption] = {
    known: ["given", "the given sigma"],
    fullT: [`full model, ${df} df, t pivot`, linear],
    full: [`full model, ${df} df`, linear],
    scaledLasso: ["scaled lasso", sparse],
    lasso: ["lasso residuals", sparse],
    function: ["estimated", "a consistently estimated sigma"],
  }[rule];
  return {
    guarantee: { accuracy, assumptions: [normalErrors(weighted), assumption] },
    warnings: exact ? [] : plugInWarnings(df, advice),
    details: { sigma, sigmaRule: rule, df },
    summary: `sigma ${formatNumber(sigma, 5)} (${source})`,
  };
}
