import { mean } from "@selinf/numerics";

/** How much each power of time, from 1 to `degree`, takes off the sum of squares of an evenly spaced series. */
export function polynomialGains(y: Float64Array, degree: number): Float64Array {
  const n = y.length;
  const level = mean(y);
  // Gram's polynomials are orthonormal on the times t = i − (n − 1)/2: b(k+1) P(k+1) = t P(k) − b(k) P(k−1).
  const b = Float64Array.from(
    { length: degree + 1 },
    (_, k) => (k / 2) * Math.sqrt((n * n - k * k) / Math.abs(4 * k * k - 1)),
  );
  const inverses = b.map((value) => 1 / value);
  const coefficients = new Float64Array(degree);
  for (let i = 0; i < n; i++) {
    const t = i - (n - 1) / 2;
    let previous = 0;
    let current = y[i] - level;
    for (let k = 0; k < degree; k++) {
      const next = (t * current - b[k] * previous) * inverses[k + 1];
      coefficients[k] += next;
      previous = current;
      current = next;
    }
  }
  return coefficients.map((coefficient) => coefficient ** 2 / n);
}
