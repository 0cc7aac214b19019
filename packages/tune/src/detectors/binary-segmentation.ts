import { resolveOptions } from "@selinf/core";
import { createDetector, type Detector } from "./detector.js";
import {
  type Candidates,
  checkStoppingRule,
  type SegmentationOptions,
  segment,
  segmentationOptions,
} from "./segment.js";

const NO_CANDIDATES: Candidates = { thresholdFactor: 1, forEach: () => undefined };

/**
 * Cuts the series at its largest CUSUM, then cuts the parts. It is the fastest detector, but can miss a short segment
 * inside a long one.
 *
 * @example
 * ```ts
 * binarySegmentation({ steps: 3 }).select({ values }).changepoints;
 * ```
 */
export function binarySegmentation(options: SegmentationOptions = {}): Detector {
  const settings = resolveOptions(segmentationOptions, options);
  checkStoppingRule(settings);
  return createDetector("binarySegmentation", settings, (signal, context) =>
    segment(signal, NO_CANDIDATES, settings, context),
  );
}
