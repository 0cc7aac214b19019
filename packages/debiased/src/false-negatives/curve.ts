import { normalCdf } from "@selinf/numerics";

/** Overwrites z-scores with their sizes, largest first. */
export function sortSizes(z: Float64Array): Float64Array {
  for (let j = 0; j < z.length; j++) z[j] = Math.abs(z[j]);
  return z.sort().reverse();
}

/** The largest value of `term` over the ranks 1 < j < p/2, given j/p − q and the two-sided p-value q of rank j. */
function overRanks(sizes: Float64Array, term: (excess: number, q: number) => number): number {
  let largest = -Infinity;
  for (let rank = 2; rank < sizes.length / 2; rank++) {
    const q = 2 * normalCdf(-sizes[rank - 1]);
    if (q < 1) largest = Math.max(largest, term(rank / sizes.length - q, q));
  }
  return largest;
}

const standardized = (excess: number, q: number): number => excess / Math.sqrt(q * (1 - q));

/** How far the p-values' empirical law rises above the uniform, in its own standard deviations times √p. */
export function excessStatistic(sizes: Float64Array): number {
  return overRanks(sizes, standardized);
}

/** Meinshausen and Rice's (2006) lower bound on the number of signals, not rounded. */
export function signalCount(sizes: Float64Array, bound: number): number {
  const share = overRanks(sizes, (excess, q) => (excess - bound * Math.sqrt(q * (1 - q))) / (1 - q));
  return sizes.length * Math.min(1, Math.max(0, share));
}

/** For each rank, 1 − (selected − expected nulls among them)/signals. Ties count together, and nothing is clamped. */
export function falseNegativeCurve(sizes: Float64Array, signals: number): number[] {
  const curve: number[] = new Array(sizes.length);
  for (let at = sizes.length - 1, selected = sizes.length; at >= 0; at--) {
    if (sizes[at] !== sizes[at + 1]) selected = at + 1;
    curve[at] = 1 - (selected - (sizes.length - signals) * 2 * normalCdf(-sizes[at])) / signals;
  }
  return curve;
}
