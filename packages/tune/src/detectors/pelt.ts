import { type Context, type DenseMatrix, type OptionSchema, resolveOptions } from "@selinf/core";
import { columnsOf } from "../series.js";
import { prefixSums } from "../sums.js";
import { createDetector, type Detector, type NoiseOptions, noiseOptions } from "./detector.js";

/** The options of {@link pelt}. */
export interface PeltOptions extends NoiseOptions {
  /** The cost of a change, against RSS/(2 sigma²). Default: log n, or (d + 1)/2 times that for d columns. */
  sizePenalty?: number;
  /** The fewest observations in a segment. Default: 1. */
  minLength?: number;
}

export const peltOptions = {
  ...noiseOptions,
  sizePenalty: {
    type: "number",
    atLeast: 0,
    defaultDescription: "log n",
    description: "For pelt: the cost of a change, against RSS/(2 sigma^2).",
  },
  minLength: {
    type: "integer",
    atLeast: 1,
    default: 1,
    description: "For pelt: the fewest observations in a segment.",
  },
} as const satisfies OptionSchema<PeltOptions>;

/** Pruning costs as much as a step and removes little each time, so it is done once in this many steps. */
const PRUNE_EVERY = 16;

/** Dynamic programming on RSS + penalty × changes. The sum of squared values is common to all partitions, and left out. */
class Partitioner {
  private readonly sums: Float64Array[];
  /** The least cost of the first t observations, with the penalty of the change that would follow. */
  readonly cost: Float64Array;
  /** Where the last segment starts in that partition. */
  readonly lastStart: Int32Array;
  /** The starts still in the running, ascending, and the cost through each at the current end. */
  private readonly starts: Int32Array;
  private readonly through: Float64Array;
  /** By start: the end from which it can no longer win, or 0. */
  private readonly expiry: Int32Array;
  private count = 0;

  constructor(values: DenseMatrix) {
    const size = values.rows + 1;
    this.sums = columnsOf(values).map((column) => prefixSums(column));
    this.cost = new Float64Array(size);
    this.through = new Float64Array(size);
    this.lastStart = new Int32Array(size);
    this.starts = new Int32Array(size);
    this.expiry = new Int32Array(size);
  }

  admit(start: number): void {
    this.starts[this.count++] = start;
  }

  extendTo(end: number, penalty: number): void {
    const { starts, through, cost, count, sums } = this;
    const first = sums[0];
    let lowest = Infinity;
    let best = 0;
    for (let k = 0; k < count; k++) {
      const start = starts[k];
      const sum = first[end] - first[start];
      let square = sum * sum;
      for (let j = 1; j < sums.length; j++) square += (sums[j][end] - sums[j][start]) ** 2;
      const value = cost[start] - square / (end - start);
      through[k] = value;
      if (value < lowest) {
        lowest = value;
        best = start;
      }
    }
    cost[end] = lowest + penalty;
    this.lastStart[end] = best;
  }

  /** A start that a change at `end` beats is beaten for good, but only once a segment can follow that change. */
  prune(end: number, minLength: number): void {
    const { starts, through, expiry } = this;
    let kept = 0;
    for (let k = 0; k < this.count; k++) {
      const start = starts[k];
      if (expiry[start] === 0 && through[k] > this.cost[end]) expiry[start] = end + minLength;
      if (expiry[start] === 0 || expiry[start] > end + 1) starts[kept++] = start;
    }
    this.count = kept;
  }
}

function bestPartition(values: DenseMatrix, penalty: number, minLength: number, { progress }: Context): number[] {
  const n = values.rows;
  const partitioner = new Partitioner(values);
  for (let end = minLength; end <= n; end++) {
    const newest = end - minLength;
    if (newest === 0 || newest >= minLength) partitioner.admit(newest);
    partitioner.extendTo(end, penalty);
    if (end % PRUNE_EVERY !== 0) continue;
    partitioner.prune(end, minLength);
    progress(end / n);
  }
  const changepoints: number[] = [];
  for (let start = partitioner.lastStart[n]; start > 0; start = partitioner.lastStart[start]) changepoints.push(start);
  return changepoints.reverse();
}

/**
 * The partition that minimises RSS/(2 sigma²) + `sizePenalty` × changes (Killick, Fearnhead and Eckley 2012). Its time
 * grows with n × the length of a segment, so a long series with few changes suits {@link seededSegmentation} better.
 *
 * @example
 * ```ts
 * pelt({ minLength: 5 }).select({ values }).changepoints;
 * ```
 */
export function pelt(options: PeltOptions = {}): Detector {
  const settings = resolveOptions(peltOptions, options);
  return createDetector("pelt", settings, (signal, context) => {
    const { values } = signal;
    const sigma = signal.sigma();
    const { sizePenalty = ((values.columns + 1) / 2) * Math.log(values.rows), minLength } = settings;
    return { changepoints: bestPartition(values, 2 * sigma ** 2 * sizePenalty, minLength, context), sigma };
  });
}
