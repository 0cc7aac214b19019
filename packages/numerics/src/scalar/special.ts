import { LOG_ROOT_TWO_PI } from "./normal.js";

/** From here on, six terms of Stirling's series reach rounding error. */
const STIRLING_START = 15;

/** log Γ(x) for x > 0. */
export function logGamma(x: number): number {
  if (!(x > 0 && x < Infinity)) return x >= 0 ? Infinity : Number.NaN;
  if (x === 1 || x === 2) return 0;
  let z = x;
  let product = 1;
  while (z < STIRLING_START) product *= z++;
  const w = 1 / (z * z);
  const series = 1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w * (1 / 1188 - (w * 691) / 360360))));
  return (z - 0.5) * Math.log(z) - z + LOG_ROOT_TWO_PI + series / z - Math.log(product);
}

/** log Σ exp(value), without overflow or underflow. −Infinity for no values. */
export function logSumExp(values: ArrayLike<number>): number {
  let top = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[top]) top = i;
  const largest = values.length > 0 ? values[top] : -Infinity;
  if (!Number.isFinite(largest)) return largest;
  let rest = 0;
  for (let i = 0; i < values.length; i++) if (i !== top) rest += Math.exp(values[i] - largest);
  return largest + Math.log1p(rest);
}
