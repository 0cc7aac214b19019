/** The law of the largest statistic over all positions when nothing changes. */
export interface NullMaximum {
  /** Its 1 − alpha quantile. */
  threshold: number;
  /** The chance that it reaches a statistic. */
  tail(statistic: number): { adjustedPValue: number; logAdjustedPValue: number };
}

/** Below this log rate, 1 − exp(−rate) equals the rate to rounding. */
const SMALL_LOG_RATE = -40;

/** The chance of at least one exceedance, when they come at a Poisson rate. */
export function anyExceedance(logRate: number): ReturnType<NullMaximum["tail"]> {
  const adjustedPValue = -Math.expm1(-Math.exp(logRate));
  return { adjustedPValue, logAdjustedPValue: logRate < SMALL_LOG_RATE ? logRate : Math.log(adjustedPValue) };
}
