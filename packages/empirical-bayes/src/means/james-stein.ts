import { type Means, type Shrunken, shrinkTowards, sumOver } from "./shrunken.js";

/** One factor for all, b = min(1, (n − 3)/Σ (x − m)²/v), towards the precision-weighted mean m. */
export function jamesStein(means: Means): Shrunken {
  const { x, variances } = means;
  const n = x.length;
  const precision = sumOver(n, (i) => 1 / variances[i]);
  const mu = x[0] + sumOver(n, (i) => (x[i] - x[0]) / variances[i]) / precision;
  const spread = sumOver(n, (i) => (x[i] - mu) ** 2 / variances[i]);
  const b = n <= 3 ? 0 : Math.min(1, (n - 3) / spread);
  const fit = shrinkTowards(means, mu, new Float64Array(n).fill(b), (i) => 1 / (variances[i] * precision));
  // The price of b's own dependence on x.
  if (b > 0 && b < 1) fit.risk += (4 * b * sumOver(n, (i) => (x[i] - mu) ** 2)) / (spread * n);
  return fit;
}
