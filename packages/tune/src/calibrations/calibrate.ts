import type { Context, Random, Warning } from "@selinf/core";
import type { Settings } from "../options.js";
import type { Statistic } from "../statistics/statistic.js";
import { gumbel } from "./gumbel.js";
import { fromMaxima, sampleMaxima } from "./monte-carlo.js";
import type { NullMaximum } from "./null-maximum.js";
import { scanFormula } from "./scan-formula.js";

/** The scan formula was checked to hold its level down to this many windows, and up to this many parameters. */
const SCAN_RANGE = { windows: 10, dimension: 5 };

export interface Calibrated extends NullMaximum {
  /** Set when the law was sampled. */
  draws?: number;
  warnings: Warning[];
}

export function calibrate(
  statistic: Statistic,
  n: number,
  settings: Settings,
  random: Random,
  context: Context,
): Calibrated {
  const { window, calibration } = settings;
  const { dimension, resampling } = statistic;
  const { alpha } = context;
  if (calibration === "gumbel") return { ...gumbel(n, window, dimension, alpha), warnings: [] };
  if (calibration === "scan" || !resampling) {
    const inRange = n >= SCAN_RANGE.windows * window && dimension <= SCAN_RANGE.dimension;
    const message = `The scan formula runs somewhat above alpha for a series shorter than ${SCAN_RANGE.windows} windows, or with more than ${SCAN_RANGE.dimension} parameters.`;
    return {
      ...scanFormula(n, window, dimension, alpha),
      warnings: inRange ? [] : [{ code: "scanOutOfRange", message }],
    };
  }
  const draws = settings.draws ?? (calibration === "simulate" ? 1999 : 999);
  const law = fromMaxima(sampleMaxima(resampling, draws, random, context), alpha);
  const message = `With ${draws} draws no p-value can reach alpha, so nothing can be confirmed. Set \`draws\` to ${Math.ceil(1 / alpha)} or more.`;
  return { ...law, draws, warnings: law.threshold === Infinity ? [{ code: "tooFewDraws", message }] : [] };
}
