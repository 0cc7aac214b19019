/** Terms of Kolmogorov's series; from an argument of 0.2 the next is below 1e-300. */
const SERIES_TERMS = 100;

/** The p-value of the Kolmogorov-Smirnov test that independent values are uniform on (0, 1), by Stephens's (1970) form. */
export function uniformityPValue(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  const n = sorted.length;
  if (n === 0) throw new RangeError("There are no values to test for uniformity.");
  const distance = sorted.reduce((largest, value, i) => Math.max(largest, value - i / n, (i + 1) / n - value), 0);
  const scaled = distance * (Math.sqrt(n) + 0.12 + 0.11 / Math.sqrt(n));
  if (scaled < 0.2) return 1;
  let sum = 0;
  for (let k = 1; k <= SERIES_TERMS; k++) sum += (k % 2 === 1 ? 2 : -2) * Math.exp(-2 * (k * scaled) ** 2);
  return Math.min(1, sum);
}
