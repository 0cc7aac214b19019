import { mean } from "@selinf/numerics";
import { differences, sumOfSquares } from "../sums.js";

/** Each round drops this share of the changepoints, or one, so that the path costs little more than its first fit. */
const DROPPED_SHARE = 0.1;

interface Segment {
  start: number;
  length: number;
  level: number;
  /** Σ (y − level)². */
  squares: number;
  /** Σ (y − level)(t − the middle t). */
  tilt: number;
}

/** A piecewise constant fit, and what its residuals would leave under two wider models. */
export interface StepFit {
  changes: number;
  rss: number;
  /** With one slope added to all segments. */
  slopeRss: number;
  /** The residuals' lag-1 autocorrelation, by Durbin and Watson's ratio. */
  correlation: number;
}

function segmentOf(y: Float64Array, start: number, end: number): Segment {
  const level = mean(y.subarray(start, end));
  let [squares, tilt] = [0, 0];
  for (let t = start; t < end; t++) {
    squares += (y[t] - level) ** 2;
    tilt += (y[t] - level) * (t - start);
  }
  return { start, length: end - start, level, squares, tilt };
}

/** The rise in the sum of squares when two neighbours share one level. */
function joiningCost(a: Segment, b: Segment): number {
  return ((a.length * b.length) / (a.length + b.length)) * (b.level - a.level) ** 2;
}

function joined(a: Segment, b: Segment): Segment {
  const length = a.length + b.length;
  const jump = b.level - a.level;
  return {
    start: a.start,
    length,
    level: a.level + (jump * b.length) / length,
    squares: a.squares + b.squares + joiningCost(a, b),
    tilt: a.tilt + b.tilt + (jump * a.length * b.length) / 2,
  };
}

function withoutWeakest(segments: Segment[]): Segment[] {
  const costs = Float64Array.from(segments.slice(1), (segment, k) => joiningCost(segments[k], segment));
  const limit = costs.toSorted()[Math.floor(DROPPED_SHARE * costs.length)];
  const fewer: Segment[] = [];
  for (let k = 0; k < segments.length; k++) {
    const joins = k < costs.length && !(costs[k] > limit);
    fewer.push(joins ? joined(segments[k], segments[++k]) : segments[k]);
  }
  return fewer;
}

/** Fits with ever fewer of the changepoints, the weakest going first, down to none. */
export function stepFits(y: Float64Array, positions: number[]): StepFit[] {
  const roughness = sumOfSquares(differences(y));
  const fitOf = (segments: Segment[]): StepFit => {
    let [rss, tilt, spread, steps] = [0, 0, 0, roughness];
    for (const [k, { start, length, level, squares, tilt: own }] of segments.entries()) {
      rss += squares;
      tilt += own;
      spread += (length * (length * length - 1)) / 12;
      if (k === 0) continue;
      // At a change, the residuals differ by the values' step less the fit's.
      const step = y[start] - y[start - 1];
      steps += (step - (level - segments[k - 1].level)) ** 2 - step ** 2;
    }
    return {
      changes: segments.length - 1,
      rss,
      slopeRss: rss - (tilt ** 2 / spread || 0),
      correlation: 1 - steps / (2 * rss) || 0,
    };
  };
  let segments = [0, ...positions].map((start, k) => segmentOf(y, start, positions[k] ?? y.length));
  const fits = [fitOf(segments)];
  while (segments.length > 1) {
    segments = withoutWeakest(segments);
    fits.push(fitOf(segments));
  }
  return fits;
}
