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
  if (Math.abs(z) === Infinity) return z < 0 ? 0 : 1;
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
  if (p === 0.5) return 0;
  return p > 0.5 ? upperPoint(Math.log(1 - p)) : -upperPoint(Math.log(p));
}

/** The z with log P(Z ≤ z) = logP, for probabilities that underflow. */
export function normalQuantileOfLog(logP: number): number {
  checkProbability(Math.exp(logP));
  return logP > -Math.LN2 ? upperPoint(Math.log(-Math.expm1(logP))) : -upperPoint(logP);
}

/** The z ≥ 0 with log P(Z > z) = logTail. Halley's method triples the three digits of the start, twice. */
function upperPoint(logTail: number): number {
  if (logTail === -Infinity) return Infinity;
  let z = roughUpperPoint(logTail);
  for (let step = 0; step < 2; step++) {
    const mills = millsRatio(z);
    const newton = (Math.log(mills) - (z * z) / 2 - LOG_ROOT_TWO_PI - logTail) * mills;
    z += newton / (1 + (newton * (1 / mills - z)) / 2);
  }
  return z;
}

/** Abramowitz and Stegun (1964), 26.2.23. */
function roughUpperPoint(logTail: number): number {
  const t = Math.sqrt(-2 * logTail);
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/** Within 4.5e-4 of the quantile: a starting value. */
export function roughNormalQuantile(p: number): number {
  return p < 0.5 ? -roughUpperPoint(Math.log(p)) : roughUpperPoint(Math.log(1 - p));
}

/** Throws unless p lies in [0, 1]. */
export function checkProbability(p: number): void {
  if (!(p >= 0 && p <= 1)) throw new InputError("outOfRange", `A probability lies between 0 and 1, but got ${p}.`, "p");
}
