/** The fraction needs about 10 √(p + q) terms at worst. */
const MAX_TERMS = 2000;

/**
 * The integral of z^(p − 1) (1 − z)^(q − 1) from 0 to z, over z^p (1 − z)^q: the beta law's counterpart of Mills' ratio.
 * It is the continued fraction of Abramowitz and Stegun (26.5.8) by Lentz's method, for z at most p/(p + q).
 */
export function betaTailRatio(p: number, q: number, z: number): number {
  let lower = 1 / (1 - ((p + q) * z) / (p + 1));
  let upper = 1;
  let value = lower;
  for (let m = 1; m < MAX_TERMS; m++) {
    const middle = p + 2 * m;
    const even = (m * (q - m) * z) / ((middle - 1) * middle);
    lower = 1 / (1 + even * lower);
    upper = 1 + even / upper;
    value *= lower * upper;
    const odd = -((p + m) * (p + q + m) * z) / (middle * (middle + 1));
    lower = 1 / (1 + odd * lower);
    upper = 1 + odd / upper;
    value *= lower * upper;
    if (Math.abs(lower * upper - 1) <= Number.EPSILON) break;
  }
  return value / p;
}
