import { type Interval, type Law, lawQuantile, lawTails, type Tails } from "@selinf/numerics";
import type { Alternative, Context } from "./contracts.js";

/** A p-value with its natural logarithm, which does not underflow. */
export interface PValue {
  /** The p-value. */
  pValue: number;
  /** Its natural logarithm. */
  logPValue: number;
}

/** The p-value on the requested side; two-sided is twice the smaller tail. */
export function sidedPValue(tails: Tails, alternative: Alternative): PValue {
  if (alternative === "greater") return { pValue: tails.sf, logPValue: tails.logSf };
  if (alternative === "less") return { pValue: tails.cdf, logPValue: tails.logCdf };
  return {
    pValue: Math.min(1, 2 * Math.min(tails.sf, tails.cdf)),
    logPValue: Math.min(0, Math.LN2 + Math.min(tails.logSf, tails.logCdf)),
  };
}

/** An ordinary test and interval for one estimate. */
export interface WaldInference extends PValue {
  /** As given. */
  estimate: number;
  /** As given. */
  standardError: number;
  /** (estimate − null value)/standardError. */
  statistic: number;
  /** The one-sided p-value against a smaller parameter. */
  pLess: number;
  /** The one-sided p-value against a larger parameter. */
  pGreater: number;
  /** estimate ± critical value × standardError. */
  interval: Interval;
}

/** The last critical value, since one run asks for the same one for every effect. */
let remembered: { alpha: number; df: number | undefined; value: number } | undefined;

/** The test and interval of an estimate that is normal, or Student's t with `df`, and is not truncated. */
export function waldInference(
  estimate: number,
  standardError: number,
  { alpha, alternative }: Pick<Context, "alpha" | "alternative">,
  { df, nullValue = 0 }: { df?: number; nullValue?: number } = {},
): WaldInference {
  const law: Law = df === undefined ? { family: "normal", sd: 1 } : { family: "t", df };
  if (remembered?.alpha !== alpha || remembered.df !== df)
    remembered = { alpha, df, value: -lawQuantile(law, alpha / 2) };
  const statistic = (estimate - nullValue) / standardError;
  const tails = lawTails(law, statistic);
  const { pValue, logPValue } = sidedPValue(tails, alternative);
  const reach = remembered.value * standardError;
  const interval: Interval = [estimate - reach, estimate + reach];
  return { estimate, standardError, statistic, pValue, logPValue, pLess: tails.cdf, pGreater: tails.sf, interval };
}
