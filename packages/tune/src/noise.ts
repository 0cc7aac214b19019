import { type DenseMatrix, InputError } from "@selinf/core";
import { median } from "@selinf/numerics";
import { columnsOf, mapEntries } from "./series.js";
import { differences, sumOfSquares } from "./sums.js";

/** The upper quartile of the standard normal. */
const QUARTILE = 0.6744897501960817;

/** The noise level from the median absolute deviation of successive differences, which a few jumps do not move. */
export function robustSigma(values: Float64Array): number {
  if (values.length < 2) return 0;
  const steps = differences(values);
  const centre = median(steps);
  for (let i = 0; i < steps.length; i++) steps[i] = Math.abs(steps[i] - centre);
  return median(steps) / (QUARTILE * Math.SQRT2);
}

/** The noise variance from the mean square of successive differences. */
export function differenceVariance(values: Float64Array): number {
  return sumOfSquares(differences(values)) / (2 * (values.length - 1));
}

function requirePositive(sigma: number, subject: string, advice: string): number {
  if (sigma > 0) return sigma;
  const message = `The estimate of sigma for ${subject} is 0, since most successive differences are equal. ${advice}`;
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
