import { type SelectiveMethod, selective } from "@selinf/core";
import type { ClusteredEstimates } from "../estimates.js";
import { type ThresholdEffect, thresholdIntervalsConditioning } from "./conditioning.js";
import type { ThresholdDetails } from "./describe.js";
import type { ThresholdIntervalsOptions } from "./options.js";
import { type ThresholdSelection, thresholdIntervalsSelector } from "./selector.js";

/**
 * Intervals for the estimates that passed a two-sided threshold, which cover given that they did and settle the sign
 * early (Benjamini and Weinstein 2011).
 *
 * @example
 * ```ts
 * const data = { estimates: [0.4, 2.1, -3.3], standardErrors: [1, 1, 1] };
 * infer(data, thresholdIntervals({ rule: "pValue", selectionLevel: 0.05 }));
 * ```
 */
export function thresholdIntervals(
  options: ThresholdIntervalsOptions = {},
): SelectiveMethod<ClusteredEstimates, ThresholdSelection, ThresholdDetails, ThresholdEffect> {
  return selective(thresholdIntervalsSelector(options), thresholdIntervalsConditioning(options));
}
