import { Heap, type Interval } from "@selinf/numerics";
import type { RankRule } from "../rank-rule.js";
import { type Lines, signedLines } from "./lines.js";

/** The next threshold that a line will cross. Each line meets its thresholds in order, so one per line is queued. */
interface Crossing {
  at: number;
  rank: number;
  value: number;
  slope: number;
  required: boolean;
}

/**
 * The parts of a window on which a rank rule, run on the `tested` lines alone, rejects all of `required`; or, if
 * `required` is empty, rejects nothing. The outcome changes only where a line crosses a threshold, so this costs
 * O(log m) per crossing inside the window, and O(m) memory.
 */
export function sweep(
  lines: Lines,
  tested: readonly number[],
  required: ReadonlySet<number>,
  rule: RankRule,
  [from, to]: Interval,
): Interval[] {
  const { thresholds } = rule;
  const tally = new Tally(rule);
  const queue = new Heap<Crossing>((a, b) => a.at < b.at);
  const enqueue = (crossing: Crossing): void => {
    if (crossing.rank < 0 || crossing.rank >= thresholds.length) return;
    crossing.at = (thresholds[crossing.rank] - crossing.value) / crossing.slope;
    if (crossing.at < to) queue.push(crossing);
  };
  for (const { index, value, slope } of signedLines(lines, tested)) {
    const first = firstPassed(thresholds, value, slope, from);
    tally.start(first, required.has(index));
    if (slope !== 0)
      enqueue({ at: 0, rank: slope > 0 ? first - 1 : first, value, slope, required: required.has(index) });
  }
  tally.accumulate();

  const pieces: [number, number][] = [];
  for (let left = from; ; ) {
    const crossing = queue.pop();
    const right = crossing?.at ?? to;
    // Crossings at one position leave no length between them, so they take effect together.
    if (left < right && tally.rejectsAll(required.size)) {
      const last = pieces[pieces.length - 1];
      if (last?.[1] === left) last[1] = right;
      else pieces.push([left, right]);
    }
    if (!crossing) return pieces;
    const change = Math.sign(crossing.slope);
    tally.move(crossing.rank, change, crossing.required);
    crossing.rank -= change;
    enqueue(crossing);
    left = right;
  }
}

/** The first threshold that a line passes just right of u, decided from where they cross. */
function firstPassed(thresholds: Float64Array, value: number, slope: number, u: number): number {
  let low = 0;
  for (let high = thresholds.length; low < high; ) {
    const middle = (low + high) >> 1;
    const at = (thresholds[middle] - value) / slope;
    if (slope === 0 ? value >= thresholds[middle] : slope > 0 ? at <= u : at > u) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** How many scores pass each threshold, and how many hypotheses the rule therefore rejects. */
class Tally {
  private readonly passing: Int32Array;
  private readonly requiredPassing: Int32Array;
  private readonly stepsUp: boolean;
  private readonly size: number;
  private rejected: number;

  constructor({ thresholds, stepsUp }: RankRule) {
    this.size = thresholds.length;
    this.passing = new Int32Array(this.size + 1);
    this.requiredPassing = new Int32Array(this.size + 1);
    this.stepsUp = stepsUp;
    this.rejected = stepsUp ? this.size : 0;
  }

  /** Counts a score that passes every threshold from this rank on. */
  start(rank: number, required: boolean): void {
    this.passing[rank]++;
    if (required) this.requiredPassing[rank]++;
  }

  accumulate(): void {
    for (let j = 1; j < this.size; j++) {
      this.passing[j] += this.passing[j - 1];
      this.requiredPassing[j] += this.requiredPassing[j - 1];
    }
    this.settle();
  }

  move(rank: number, change: number, required: boolean): void {
    this.passing[rank] += change;
    if (required) this.requiredPassing[rank] += change;
    const met = this.passing[rank] > rank;
    if (this.stepsUp && met) this.rejected = Math.max(this.rejected, rank + 1);
    if (!this.stepsUp && !met) this.rejected = Math.min(this.rejected, rank);
    this.settle();
  }

  private settle(): void {
    if (this.stepsUp) while (this.rejected > 0 && this.passing[this.rejected - 1] < this.rejected) this.rejected--;
    else while (this.rejected < this.size && this.passing[this.rejected] > this.rejected) this.rejected++;
  }

  rejectsAll(required: number): boolean {
    return this.rejected === 0 ? required === 0 : required > 0 && this.requiredPassing[this.rejected - 1] === required;
  }
}
