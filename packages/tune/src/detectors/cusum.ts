import type { DenseMatrix } from "@selinf/core";
import { columnsOf } from "../series.js";
import { prefixSums } from "../sums.js";

/** The best place to cut the observations from `start` up to `end`. */
export interface Split {
  start: number;
  end: number;
  position: number;
  /** The squared CUSUM: the fall in the residual sum of squares. */
  gain: number;
}

/** Gains that differ by less than this share are tied but for rounding, and the earlier position wins. */
const TIE = 1 + 1e-12;

/** CUSUM statistics of any stretch of a series, from prefix sums. */
export class Cusum {
  private readonly sums: Float64Array[];

  constructor(values: DenseMatrix) {
    this.sums = columnsOf(values).map((column) => prefixSums(column));
  }

  /** l r/(l + r) ‖left mean − right mean‖², for l values before the position and r after it. */
  gain(start: number, position: number, end: number): number {
    const length = end - start;
    const left = position - start;
    let total = 0;
    for (let j = 0; j < this.sums.length; j++) {
      const sums = this.sums[j];
      const bridge = length * (sums[position] - sums[start]) - left * (sums[end] - sums[start]);
      total += bridge * bridge;
    }
    return total / (length * left * (end - position));
  }

  /** The best split, if its gain exceeds `floor`. */
  bestSplit(start: number, end: number, floor: number): Split | undefined {
    let best = -1;
    let bar = floor;
    for (let position = start + 1; position < end; position++) {
      const gain = this.gain(start, position, end);
      if (gain > bar) {
        best = position;
        bar = gain * TIE;
      }
    }
    return best < 0 ? undefined : { start, end, position: best, gain: this.gain(start, best, end) };
  }
}
