import { InputError } from "../errors.js";
import { millsRatio } from "./mills-ratio.js";

/** log √(2π) */
export const LOG_ROOT_TWO_PI = 0.9189385332046728;

/** The standard normal density. */
export function normalDensity(z: number): number {
  return Math.exp((-z * z) / 2 - LOG_ROOT_TWO_PI);
}

/** P(Z ≤ z) for a standard normal Z, to full relative accuracy in the lower tail. For the upper tail pass −z. */
export function normalCdf(z: number): number {
  if (z === 0) return 0.5;
  const tail = normalDensity(z) * millsRatio(Math.abs(z));
  return z < 0 ? tail : 1 - tail;
}

/** log P(Z ≤ z), finite where the probability underflows. */
export function normalLogCdf(z: number): number {
  return z < 0 ? Math.log(millsRatio(-z)) - (z * z) / 2 - LOG_ROOT_TWO_PI : Math.log1p(-normalCdf(-z));
}

/** The z with P(Z ≤ z) = p. For an upper tail q use `-normalQuantile(q)`, since 1 − q rounds. */
export function normalQuantile(p: number): number {
  checkProbability(p);
  if (p > 0.5) return -normalQuantile(1 - p);
  if (p === 0) return -Infinity;
  if (p === 0.5) return 0;
  // Halley's method on log Φ triples the three digits of the start, twice.
  let z = -roughNormalQuantile(p);
  for (let step = 0; step < 2; step++) {
    const mills = millsRatio(z);
    const newton = (Math.log(mills) - (z * z) / 2 - LOG_ROOT_TWO_PI - Math.log(p)) * mills;
    z += newton / (1 + (newton * (1 / mills - z)) / 2);
  }
  return -z;
}

/** Within 4.5e-4 of the quantile (Abramowitz and Stegun 1964, 26.2.23): a starting value. */
export function roughNormalQuantile(p: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.min(p, 1 - p)));
  const z = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return p < 0.5 ? -z : z;
}

/** Throws unless p lies in [0, 1]. */
export function checkProbability(p: number): void {
  if (!(p >= 0 && p <= 1)) throw new InputError("outOfRange", `A probability lies between 0 and 1, but got ${p}.`, "p");
}
