import { InputError } from "../errors.js";
import { checkProbability } from "./normal.js";

/** The arithmetic mean, with a second pass that removes the rounding error of the first. */
export function mean(values: ArrayLike<number>): number {
  const n = countOf(values);
  let sum = 0;
  for (let i = 0; i < n; i++) sum += values[i];
  const first = sum / n;
  if (!Number.isFinite(first)) return first;
  let error = 0;
  for (let i = 0; i < n; i++) error += values[i] - first;
  return first + error / n;
}

/** The middle value, or the mean of the middle two. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The sample quantile, interpolated at position p (n − 1) of the sorted values, as in R and NumPy by default. */
export function quantile(values: ArrayLike<number>, p: number): number {
  checkProbability(p);
  const position = p * (countOf(values) - 1);
  const sorted = new Float64Array(values).sort();
  const below = sorted[Math.floor(position)];
  const above = sorted[Math.ceil(position)];
  const share = position - Math.floor(position);
  return below === above ? below : (1 - share) * below + share * above;
}

function countOf(values: ArrayLike<number>): number {
  if (values.length === 0) throw new InputError("empty", "There are no values to summarise.", "values");
  return values.length;
}
