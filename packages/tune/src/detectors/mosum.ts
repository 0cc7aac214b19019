import { type OptionSchema, resolveOptions } from "@selinf/core";
import { scanFormula } from "../calibrations/scan-formula.js";
import { meanScanner } from "../statistics/mean-scanner.js";
import { checkWindow, WINDOW_ADVICE } from "../window.js";
import { createDetector, type Detector, type NoiseOptions, noiseOptions } from "./detector.js";
import { segmentationOptions } from "./segment.js";

/** The options of {@link mosum}. */
export interface MosumOptions extends NoiseOptions {
  /** How many observations on each side of a position are compared. Required. */
  window: number;
  /** What the scan must exceed, in units of sigma. Default: the scan formula's threshold at the context's alpha. */
  threshold?: number;
  /** A changepoint is the highest point of the scan within this share of a window on either side. Default: 0.4. */
  separation?: number;
}

export const mosumOptions = {
  ...noiseOptions,
  window: {
    type: "integer",
    atLeast: 1,
    atMost: 100_000_000,
    required: WINDOW_ADVICE,
    description: "For mosum: its own window.",
  },
  threshold: segmentationOptions.threshold,
  separation: {
    type: "number",
    above: 0,
    default: 0.4,
    description: "For mosum: the share of a window within which a peak must be the highest.",
  },
} as const satisfies OptionSchema<MosumOptions>;

/** Heights that differ by less than this share are tied but for rounding. */
const TIE = 1 + 1e-12;

function isFirstPeak(scan: Float64Array, at: number, reach: number): boolean {
  for (let distance = 1; distance <= reach; distance++) {
    if (at >= distance && scan[at - distance] * TIE >= scan[at]) return false;
    if (at + distance < scan.length && scan[at + distance] > scan[at] * TIE) return false;
  }
  return true;
}

/**
 * The peaks of a moving difference of means that pass a threshold (Eichinger and Kirch 2018).
 *
 * @example
 * ```ts
 * mosum({ window: 20 }).select({ values }).changepoints;
 * ```
 */
export function mosum(options: MosumOptions): Detector {
  const settings = resolveOptions(mosumOptions, options);
  const { window, separation } = settings;
  return createDetector("mosum", settings, (signal, { alpha, progress }) => {
    const { rows, columns, data } = signal.values;
    checkWindow(window, rows);
    const sigma = signal.sigma();
    progress(0.5);
    const threshold = settings.threshold ?? scanFormula(rows, window, columns, alpha).threshold;
    const scan = meanScanner(rows, columns, window)(data);
    progress(0.9);
    const reach = Math.max(1, Math.floor(separation * window + 1e-9));
    const changepoints: number[] = [];
    for (let at = 0; at < scan.length; at++) {
      if (scan[at] > threshold * sigma && isFirstPeak(scan, at, reach)) changepoints.push(at + window);
    }
    return { changepoints, sigma, threshold };
  });
}
