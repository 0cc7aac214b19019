import { type Interval, unionOf } from "@selinf/numerics";

/** Each score along a line: value + slope × t. */
export interface Scores {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** Two scores whose slopes agree to this share never cross. */
const PARALLEL = 1e-10;

/** Where score `rival` overtakes score `own` (1) or falls behind it (−1); or 0 if it never does. */
function crossing({ values, slopes }: Scores, own: number, rival: number): { at: number; change: number } {
  const gain = slopes[rival] - slopes[own];
  if (Math.abs(gain) <= PARALLEL * Math.max(Math.abs(slopes[own]), Math.abs(slopes[rival])))
    return { at: 0, change: 0 };
  return { at: (values[own] - values[rival]) / gain, change: Math.sign(gain) };
}

/** The offsets at which fewer than `count` rivals are ahead of one score, by a sweep over their crossings. */
export function amongTheBest(scores: Scores, own: number, count: number): Interval[] {
  const { values } = scores;
  const crossings: { at: number; change: number }[] = [];
  let ahead = 0;
  for (let rival = 0; rival < values.length; rival++) {
    const found = crossing(scores, own, rival);
    if (found.change !== 0) crossings.push(found);
    const leads = values[rival] > values[own] || (values[rival] === values[own] && rival < own);
    if (found.change < 0 || (found.change === 0 && leads)) ahead++;
  }
  const pieces: Interval[] = [];
  let from = -Infinity;
  for (const { at, change } of [...crossings.sort((a, b) => a.at - b.at), { at: Infinity, change: 0 }]) {
    if (ahead < count && from < at) pieces.push([from, at]);
    ahead += change;
    from = at;
  }
  return unionOf(pieces);
}

/** The offsets at which every winner stays ahead of every loser. */
export function sameWinners(scores: Scores, selected: readonly number[]): Interval[] {
  const isWinner = new Set(selected);
  let [lower, upper] = [-Infinity, Infinity];
  for (let rival = 0; rival < scores.values.length; rival++) {
    if (isWinner.has(rival)) continue;
    for (const own of selected) {
      const { at, change } = crossing(scores, own, rival);
      if (change > 0) upper = Math.min(upper, at);
      else if (change < 0) lower = Math.max(lower, at);
    }
  }
  return [[lower, upper]];
}
