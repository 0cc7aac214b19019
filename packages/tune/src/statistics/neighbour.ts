import type { Scanner } from "../calibrations/monte-carlo.js";
import type { Settings } from "../options.js";
import type { Series } from "../series.js";
import { jumpAt, prefixSums } from "../sums.js";
import { knownSigma } from "./known-sigma.js";
import type { Statistic } from "./statistic.js";

/**
 * Walks the points (i, sums[i]) from one end, and links each to its neighbour on the lower convex hull of those seen so
 * far (Andrew's monotone chain). Following the links from i lists that whole hull; −1 ends it.
 */
function linkLowerHulls(sums: Float64Array, step: 1 | -1, links: Int32Array): void {
  const first = step > 0 ? 0 : sums.length - 1;
  links[first] = -1;
  for (let i = first + step; i >= 0 && i < sums.length; i += step) {
    let near = i - step;
    for (let far = links[near]; far >= 0; far = links[near]) {
      if ((sums[near] - sums[far]) * (i - far) * step < (sums[i] - sums[far]) * (near - far) * step) break;
      near = far;
    }
    links[i] = near;
  }
}

/**
 * At each position, the largest statistic over all pairs of neighbours. {T ≤ t} is convex in each neighbour's point, so a
 * step down is largest with both on lower hulls, which for noise have O(log n) vertices. Negating gives the steps up.
 */
function neighbourScanner(n: number): Scanner {
  const out = new Float64Array(n - 1);
  const sums = new Float64Array(n + 1);
  const [before, after] = [new Int32Array(n + 1), new Int32Array(n + 1)];
  const stepsDown = (): void => {
    linkLowerHulls(sums, 1, before);
    linkLowerHulls(sums, -1, after);
    for (let position = 1; position < n; position++) {
      let top = out[position - 1];
      for (let a = before[position]; a >= 0; a = before[a]) {
        const left = position - a;
        const leftSum = sums[position] - sums[a];
        for (let b = after[position]; b >= 0; b = after[b]) {
          const right = b - position;
          const gap = leftSum * right - (sums[b] - sums[position]) * left;
          const variance = left * right * (left + right);
          if (gap * gap > top * variance) top = (gap * gap) / variance;
        }
      }
      out[position - 1] = top;
    }
  };
  return (z) => {
    prefixSums(z, undefined, sums);
    out.fill(0);
    stepsDown();
    for (let i = 0; i <= n; i++) sums[i] = -sums[i];
    stepsDown();
    for (let at = 0; at < out.length; at++) out[at] = Math.sqrt(out[at]);
    return out;
  };
}

/** The z statistic of the two segments that reach to the neighbouring changepoints. */
export function neighbour({ values }: Series, settings: Settings): Statistic {
  const noise = knownSigma(values, settings);
  const n = values.rows;
  return {
    ...noise,
    at(position, previous, next): number {
      const [left, right] = [position - previous, next - position];
      return Math.abs(jumpAt(values.data, position, left, right)) / (noise.sigma * Math.sqrt(1 / left + 1 / right));
    },
    dimension: 1,
    resampling: { shape: `neighbour ${n}`, length: n, scanner: () => neighbourScanner(n) },
    naiveLaw: { family: "chi", df: 1 },
  };
}
