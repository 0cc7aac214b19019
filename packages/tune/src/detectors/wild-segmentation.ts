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

/** The options of {@link wildSegmentation}. */
export interface WildSegmentationOptions extends SegmentationOptions {
  /** How many random intervals are searched. Default: 5000. */
  intervals?: number;
}

export const wildOptions = {
  ...segmentationOptions,
  intervals: {
    type: "integer",
    atLeast: 1,
    atMost: 100_000_000,
    default: 5000,
    description: "For wildSegmentation: how many random intervals to search.",
  },
} as const satisfies OptionSchema<WildSegmentationOptions>;

function randomIntervals(n: number, count: number, { random, progress }: Context): Candidates {
  return {
    thresholdFactor: INTERVAL_THRESHOLD_FACTOR,
    forEach(visit): void {
      for (let drawn = 0; drawn < count; drawn++) {
        progress(drawn / count);
        const [a, b] = [random.integer(n + 1), random.integer(n + 1)];
        visit(Math.min(a, b), Math.max(a, b));
      }
    },
  };
}

/**
 * Binary segmentation that also searches random intervals, so that nearby changes do not mask each other
 * (Fryzlewicz 2014). The intervals follow the context's seed.
 *
 * @example
 * ```ts
 * wildSegmentation().select({ values }, createContext({ seed: 7 })).changepoints;
 * ```
 */
export function wildSegmentation(options: WildSegmentationOptions = {}): Detector {
  const settings = resolveOptions(wildOptions, options);
  checkStoppingRule(settings);
  return createDetector("wildSegmentation", settings, (signal, context) =>
    segment(signal, randomIntervals(signal.values.rows, settings.intervals, context), settings, context),
  );
}
