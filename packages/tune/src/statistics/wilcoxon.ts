import type { Random } from "@selinf/core";
import { drawPermutation, type Scanner } from "../calibrations/monte-carlo.js";
import type { Settings } from "../options.js";
import type { Series } from "../series.js";
import { midranks } from "./midranks.js";
import type { Statistic } from "./statistic.js";

/** A Fenwick tree: a set of ranks that counts its members below any rank in O(log n). */
class RankSet {
  private readonly tree: Int32Array;

  constructor(n: number) {
    this.tree = new Int32Array(n + 1);
  }

  change(rank: number, by: 1 | -1): void {
    for (let i = (rank | 0) + 1; i < this.tree.length; i += i & -i) this.tree[i] += by;
  }

  below(rank: number): number {
    let count = 0;
    for (let i = rank | 0; i > 0; i -= i & -i) count += this.tree[i];
    return count;
  }
}

/** Takes a permutation of 0, …, n − 1, and slides the number of pairs in which the right half has the larger rank. */
function wilcoxonScanner(n: number, h: number): Scanner {
  const out = new Float64Array(n - 2 * h + 1);
  return (ranks) => {
    const [left, right] = [new RankSet(n), new RankSet(n)];
    let rising = 0;
    for (let i = 0; i < h; i++) left.change(ranks[i], 1);
    for (let i = h; i < 2 * h; i++) {
      right.change(ranks[i], 1);
      rising += left.below(ranks[i]);
    }
    for (let at = 0; ; at++) {
      out[at] = Math.abs(rising - (h * h) / 2);
      if (at + 1 === out.length) return out;
      const crossing = ranks[at + h];
      left.change(ranks[at], -1);
      rising -= h - right.below(ranks[at]);
      right.change(crossing, -1);
      rising += h - 1 - right.below(crossing) - left.below(crossing);
      left.change(crossing, 1);
      right.change(ranks[at + 2 * h], 1);
      rising += left.below(ranks[at + 2 * h]);
    }
  };
}

function ranksWithRandomTies(values: Float64Array, random: Random): Float64Array {
  const lots = random.permutation(values.length);
  const order = Int32Array.from(values.keys()).sort((i, j) => values[i] - values[j] || lots[i] - lots[j]);
  const ranks = new Float64Array(values.length);
  for (let k = 0; k < order.length; k++) ranks[order[k]] = k;
  return ranks;
}

function hasTies(values: Float64Array): boolean {
  return values
    .slice()
    .sort()
    .some((value, i, sorted) => value === sorted[i + 1]);
}

/** The right half's rank sum, as a distance from its mean, so that a change in either direction counts. */
export function wilcoxon(
  { values: { rows, data } }: Series,
  { window: h, breakTies }: Settings,
  random: Random,
): Statistic {
  const values = breakTies ? ranksWithRandomTies(data, random) : data;
  const tied = hasTies(values);
  const message = "Some values are tied, so the threshold is approximate. `breakTies` makes it exact.";
  return {
    at(position): number {
      const right = midranks(values.subarray(position - h, position + h)).subarray(h);
      return Math.abs(right.reduce((sum, rank) => sum + rank, 0) - (h * (2 * h + 1)) / 2);
    },
    dimension: 1,
    accuracy: tied ? "asymptotic" : "exact",
    assumptions: ["independent observations, with one distribution in each segment"],
    resampling: {
      shape: `wilcoxon ${rows} ${h}`,
      length: rows,
      draw: drawPermutation,
      scanner: () => wilcoxonScanner(rows, h),
    },
    warnings: tied ? [{ code: "ties", message }] : [],
  };
}
