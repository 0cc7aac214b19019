/** A running sum that has fallen below this share of its peak has lost four digits, and is summed afresh. */
const CANCELLED = 1e-4;

/** The number of sorted times that are at most `time`. */
function countUpTo(times: Float64Array, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Who is at risk at each distinct event time t_k: row i is when start_i < t_k ≤ time_i, that is, first_i ≤ k < end_i. */
export class RiskSets {
  /** The rows that fail at each event time. */
  readonly failures: number[][];
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  /** Going back in time, the rows that join at each event time, and those that leave after it. */
  private readonly joining: number[][];
  private readonly leaving: number[][];

  constructor(time: Float64Array, status: Float64Array, start?: Float64Array) {
    const times = Float64Array.from(new Set(time.filter((_, i) => status[i] === 1))).sort();
    const lists = (): number[][] => Array.from(times, (): number[] => []);
    [this.failures, this.joining, this.leaving] = [lists(), lists(), lists()];
    this.end = Int32Array.from(time, (value) => countUpTo(times, value));
    this.first = start ? Int32Array.from(start, (value) => countUpTo(times, value)) : new Int32Array(time.length);
    for (let i = 0; i < time.length; i++) {
      if (this.first[i] === this.end[i]) continue;
      if (status[i] === 1) this.failures[this.end[i] - 1].push(i);
      this.joining[this.end[i] - 1].push(i);
      this.leaving[this.first[i]].push(i);
    }
  }

  /** Whether the row is at risk at any event time. */
  isEverAtRisk(row: number): boolean {
    return this.first[row] < this.end[row];
  }

  /** For each event time, the sum of `values` over the rows at risk. */
  sumOverRows(values: Float64Array): Float64Array {
    const out = new Float64Array(this.failures.length);
    let sum = 0;
    let size = 0;
    let peak = 0;
    for (let k = out.length - 1; k >= 0; k--) {
      for (const i of this.joining[k]) {
        sum += values[i];
        size += Math.abs(values[i]);
      }
      if (size < CANCELLED * peak) {
        sum = size = peak = 0;
        for (let i = 0; i < values.length; i++) {
          if (this.first[i] > k || k >= this.end[i]) continue;
          sum += values[i];
          size += Math.abs(values[i]);
        }
      }
      peak = Math.max(peak, size);
      out[k] = sum;
      for (const i of this.leaving[k]) {
        sum -= values[i];
        size -= Math.abs(values[i]);
      }
    }
    return out;
  }

  /** For each row, the sum of the positive `values` over the event times at which it is at risk. */
  sumOverTimes(values: Float64Array): Float64Array {
    const prefix = new Float64Array(values.length + 1);
    for (let k = 0; k < values.length; k++) prefix[k + 1] = prefix[k] + values[k];
    const out = new Float64Array(this.end.length);
    for (let i = 0; i < out.length; i++) {
      out[i] = prefix[this.end[i]] - prefix[this.first[i]];
      if (out[i] >= CANCELLED * prefix[this.end[i]]) continue;
      out[i] = 0;
      for (let k = this.first[i]; k < this.end[i]; k++) out[i] += values[k];
    }
    return out;
  }
}
