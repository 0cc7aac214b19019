import { type Context, type OptionSchema, resolveOptions } from "@selinf/core";
import { createDetector, type Detector } from "./detector.js";
import {
  type Candidates,
  checkStoppingRule,
  INTERVAL_THRESHOLD_FACTOR,
  type SegmentationOptions,
  segment,
  segmentationOptions,
} from "./segment.js";

/** The options of {@link seededSegmentation}. */
export interface SeededSegmentationOptions extends SegmentationOptions {
  /** Each layer's intervals are this many times shorter than the last's. Default: √2. */
  decay?: number;
}

export const seededOptions = {
  ...segmentationOptions,
  decay: {
    type: "number",
    atLeast: 1.01,
    defaultDescription: "the square root of 2",
    description: "For seededSegmentation: how fast the intervals shorten.",
  },
} as const satisfies OptionSchema<SeededSegmentationOptions>;

/** Keeps a whole number that rounding has moved from going to the next one. */
const SLACK = 1e-9;

function seededIntervals(n: number, decay: number, { progress }: Context): Candidates {
  return {
    thresholdFactor: INTERVAL_THRESHOLD_FACTOR,
    forEach(visit): void {
      const layers = Math.ceil(Math.log(n) / Math.log(decay) - SLACK);
      for (let layer = 1; layer < layers; layer++) {
        progress(layer / layers);
        const length = n / decay ** layer;
        const gaps = 2 * Math.ceil(decay ** layer - SLACK) - 2;
        for (let i = 0; i <= gaps; i++) {
          const start = (i * (n - length)) / gaps;
          visit(Math.floor(start + SLACK), Math.min(n, Math.ceil(start + length - SLACK)));
        }
      }
    },
  };
}

/**
 * Binary segmentation that also searches a fixed grid of intervals at every scale (Kovács, Li, Bühlmann and Munk 2023).
 * It needs no tuning and takes O(n log n) time.
 *
 * @example
 * ```ts
 * seededSegmentation().select({ values }).changepoints;
 * ```
 */
export function seededSegmentation(options: SeededSegmentationOptions = {}): Detector {
  const settings = resolveOptions(seededOptions, options);
  checkStoppingRule(settings);
  return createDetector("seededSegmentation", settings, (signal, context) =>
    segment(signal, seededIntervals(signal.values.rows, settings.decay ?? Math.SQRT2, context), settings, context),
  );
}
