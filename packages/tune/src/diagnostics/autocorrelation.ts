import { mean, QR } from "@selinf/numerics";
import { robustSigma } from "../noise.js";
import { columnsOf, type Series, sliceRows } from "../series.js";
import { differences, sumOfSquares } from "../sums.js";

/** A correlation is clear when it is this many standard errors from 0, and large enough to move the level. */
const CLEAR = { standardErrors: 3, size: 0.1 };
/** Differences beyond this many standard deviations are jumps or outliers, and are left out. */
const OUTLYING = 4;

function segmentResiduals(y: Float64Array, { x }: Series, positions: number[]): Float64Array {
  const residuals = new Float64Array(y.length);
  let start = 0;
  for (const end of [...positions, y.length]) {
    const segment = y.subarray(start, end);
    if (x) residuals.set(new QR(sliceRows(x, start, end)).residual(segment), start);
    else {
      const level = mean(segment);
      for (let i = start; i < end; i++) residuals[i] = y[i] - level;
    }
    start = end;
  }
  return residuals;
}

function lagOneCorrelation(residuals: Float64Array): number {
  let product = 0;
  for (let i = 1; i < residuals.length; i++) product += residuals[i] * residuals[i - 1];
  return product / sumOfSquares(residuals) || 0;
}

function meanSize(steps: Float64Array, limit: number): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < steps.length; i++) {
    if (Math.abs(steps[i]) > limit) continue;
    sum += Math.abs(steps[i]);
    count++;
  }
  return sum / count;
}

/** For AR(1) noise, differences at lag 2 have 1 + ρ times the variance of those at lag 1. A missed jump hardly moves this. */
export function differenceCorrelation(residuals: Float64Array): number {
  const limit = OUTLYING * Math.SQRT2 * robustSigma(residuals) || Infinity;
  const [one, two] = [1, 2].map((lag) => meanSize(differences(residuals, lag), limit));
  return (two / one) ** 2 - 1 || 0;
}

/**
 * The lag-1 autocorrelation within the segments, if it is clear. A missed change makes residuals look correlated, so
 * two estimates must agree.
 */
export function residualAutocorrelation(series: Series, positions: number[]): number | undefined {
  const residuals = columnsOf(series.values).map((column) => segmentResiduals(column, series, positions));
  const plain = mean(residuals.map(lagOneCorrelation));
  const bar = Math.max(CLEAR.size, CLEAR.standardErrors / Math.sqrt(series.values.rows));
  const isClear = Math.abs(plain) > bar && Math.sign(plain) * mean(residuals.map(differenceCorrelation)) > bar;
  return isClear ? plain : undefined;
}
