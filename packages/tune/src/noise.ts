import { type DenseMatrix, InputError } from "@selinf/core";
import { median } from "@selinf/numerics";
import { columnsOf, mapEntries } from "./series.js";
import { differences, sumOfSquares } from "./sums.js";

/** The upper quartile of the standard normal. */
const QUARTILE = 0.6744897501960817;

/** Values are coarse when this many of their differences, and this share, equal the median one. Continuous noise gives one. */
const TIED = { count: 4, share: 0.1 };
/** In coarse values, a difference of this many times the typical nonzero one is a jump, not noise. */
const JUMP = 6;

/** How far each successive difference lies from their median. What only rounding keeps from 0 is 0. */
function deviations(values: Float64Array): Float64Array {
  const steps = differences(values);
  const centre = median(steps);
  for (let i = 0; i < steps.length; i++) {
    const size = Math.abs(steps[i] - centre);
    steps[i] = size > 4 * Number.EPSILON * (Math.abs(values[i]) + Math.abs(centre)) ? size : 0;
  }
  return steps;
}

function areTied(sizes: Float64Array): boolean {
  let ties = 0;
  for (let i = 0; i < sizes.length; i++) if (sizes[i] === 0) ties++;
  return ties > sizes.length / 2 + 0.5 || ties >= Math.max(TIED.count, TIED.share * sizes.length);
}

/** Whether the values are counts, or are rounded to a unit not far below the noise. */
export function isCoarse(values: Float64Array): boolean {
  return values.length > 1 && areTied(deviations(values));
}

/**
 * The noise level from the median absolute deviation of successive differences, which a few jumps do not move. For
 * coarse values that median is a whole number of units, often 0, so their root mean square is taken, less the jumps.
 */
export function robustSigma(values: Float64Array): number {
  if (values.length < 2) return 0;
  const sizes = deviations(values);
  if (!areTied(sizes)) return median(sizes) / (QUARTILE * Math.SQRT2);
  const nonzero = sizes.filter((size) => size > 0);
  if (nonzero.length === 0) return 0;
  const limit = JUMP * median(nonzero);
  const noise = sizes.filter((size) => size <= limit);
  return Math.sqrt(sumOfSquares(noise) / (2 * noise.length));
}

/** The noise variance from the mean square of successive differences. */
export function differenceVariance(values: Float64Array): number {
  return sumOfSquares(differences(values)) / (2 * (values.length - 1));
}

function requirePositive(sigma: number, subject: string, advice: string): number {
  if (sigma > 0) return sigma;
  const message = `The estimate of sigma for ${subject} is 0, since it is constant or a straight line. ${advice}`;
  throw new InputError("zeroVariance", message, "sigma");
}

/** One noise level for all columns: the root mean square of theirs. */
export function pooledSigma(values: DenseMatrix, advice: string): number {
  const sigma = Math.sqrt(sumOfSquares(columnsOf(values).map(robustSigma)) / values.columns);
  return requirePositive(sigma, "the series", advice);
}

/** Each column over its own noise level. */
export function scaleByNoise(values: DenseMatrix): DenseMatrix {
  const sigmas = columnsOf(values).map((column, j) =>
    requirePositive(robustSigma(column), `column ${j}`, "Leave that column out, or turn `scaleColumns` off."),
  );
  return mapEntries(values, (value, _, j) => value / sigmas[j]);
}
