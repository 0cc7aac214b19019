import { type Binning, logBins } from "./bins.js";
import type { Means, Shrunken } from "./shrunken.js";

/** The sums that the spherical rule needs from one bin. Values are taken relative to its first, so they do not cancel. */
class Bin {
  count = 0;
  origin = 0;
  sum = 0;
  variance = 0;
  maxVariance = 0;
  squares = 0;
  weightedSquares = 0;
  factor = 0;

  deviation(value: number): number {
    return value - this.origin - this.sum / this.count;
  }

  /** Sets b = min(1, c v̄/s²) with c = 1 − 2 (max v/v̄)/(n − 1), and returns Stein's estimate of the summed squared error. */
  settle(): number {
    const { count, variance, squares } = this;
    const room = count > 1 ? (count - 1) * (variance / count) - 2 * this.maxVariance : 0;
    if (count <= 3 || room <= 0) return variance;
    const b = Math.min(1, room / squares);
    this.factor = b;
    return (
      variance * (1 - 2 * b * (1 - 1 / count)) +
      b * b * squares +
      (b < 1 ? (4 * b * this.weightedSquares) / squares : 0)
    );
  }
}

/** Shrinks each bin towards its own mean by the spherically symmetric rule, which is minimax (Weinstein 2015, chapter 1). */
export function groupLinear({ x, variances }: Means, { bin, bins }: Binning): Shrunken {
  const n = x.length;
  const all = Array.from({ length: bins }, () => new Bin());
  let total = 0;
  for (let i = 0; i < n; i++) {
    if (bin[i] < 0) {
      total += variances[i];
      continue;
    }
    const own = all[bin[i]];
    if (own.count++ === 0) own.origin = x[i];
    own.sum += x[i] - own.origin;
    own.variance += variances[i];
    if (variances[i] > own.maxVariance) own.maxVariance = variances[i];
  }
  for (let i = 0; i < n; i++) {
    if (bin[i] < 0) continue;
    const own = all[bin[i]];
    const square = own.deviation(x[i]) ** 2;
    own.squares += square;
    own.weightedSquares += variances[i] * square;
  }
  for (const own of all) total += own.settle();
  const [estimates, shrinkage] = [x.slice(), new Float64Array(n)];
  for (let i = 0; i < n; i++) {
    if (bin[i] < 0) continue;
    const own = all[bin[i]];
    shrinkage[i] = own.factor;
    estimates[i] -= own.factor * own.deviation(x[i]);
  }
  return { estimates, shrinkage, risk: total / n, bin, bins };
}

/** The number of log bins with the least estimated risk; the smallest on ties. */
export function groupLinearSure(means: Means, maxBins: number, progress: (fraction: number) => void): Shrunken {
  const rounding = 1e-12 * means.variances[0];
  let best = groupLinear(means, logBins(means.variances, 1));
  for (let bins = 2; bins <= maxBins; bins++) {
    progress((bins - 1) / maxBins);
    const fit = groupLinear(means, logBins(means.variances, bins));
    if (fit.risk < best.risk - rounding) best = fit;
  }
  return best;
}
