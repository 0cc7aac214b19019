import { mean } from "@selinf/numerics";

/** out[i] is the sum of the first i values, less `centre` each. Centring keeps differences of sums accurate. */
export function prefixSums(
  values: Float64Array,
  centre: number = mean(values),
  out: Float64Array = new Float64Array(values.length + 1),
): Float64Array {
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    sum += values[i] - centre;
    out[i + 1] = sum;
  }
  return out;
}

export function sumOfSquares(values: ArrayLike<number>, centre = 0): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += (values[i] - centre) ** 2;
  return sum;
}

export function differences(values: Float64Array, lag = 1): Float64Array {
  const out = new Float64Array(Math.max(values.length - lag, 0));
  for (let i = 0; i < out.length; i++) out[i] = values[i + lag] - values[i];
  return out;
}

/** The mean of the `right` values from `position` on, less that of the `left` values before it. */
export function jumpAt(values: Float64Array, position: number, left: number, right: number = left): number {
  return mean(values.subarray(position, position + right)) - mean(values.subarray(position - left, position));
}

export function largest(values: Float64Array): number {
  let top = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > top) top = values[i];
  return top;
}
