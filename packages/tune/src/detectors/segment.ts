import { type Context, type DenseMatrix, InputError, type OptionSchema } from "@selinf/core";
import { Heap, lawTails, mean, normalLogCdf, solveIncreasing } from "@selinf/numerics";
import { columnsOf } from "../series.js";
import { sumOfSquares } from "../sums.js";
import { Cusum, type Split } from "./cusum.js";
import { type Detection, type NoiseOptions, noiseOptions, type Signal } from "./detector.js";

/** When a segmentation stops. Give at most one of `steps`, `threshold` and `criterion`. */
export interface SegmentationOptions extends NoiseOptions {
  /** Makes this many splits, or as many as there are. Default: as the threshold decides. */
  steps?: number;
  /**
   * Stops when no CUSUM exceeds this, in the units of the data. Default: sigma √(2 log n), and 1.3 times that for the
   * wild and seeded forms; for several columns, the norm that is as rare.
   */
  threshold?: number;
  /** Keeps the number of splits that minimises BIC. Default: as the threshold decides. */
  criterion?: "bic";
  /** The most splits. Default: no cap, or n/10 with `criterion`. */
  maxSteps?: number;
}

export const segmentationOptions = {
  ...noiseOptions,
  steps: { type: "integer", atLeast: 0, description: "For a segmentation: make this many splits." },
  threshold: {
    type: "number",
    atLeast: 0,
    defaultDescription: "from the noise level",
    description: "What a CUSUM (in the data's units) or the MOSUM scan (in units of sigma) must exceed.",
  },
  criterion: {
    type: "choice",
    choices: ["bic"],
    description: "For a segmentation: choose the number of splits by it.",
  },
  maxSteps: { type: "integer", atLeast: 0, description: "For a segmentation: the most splits." },
} as const satisfies OptionSchema<SegmentationOptions>;

/** Further intervals in which to look for a split, and the factor by which searching them raises the threshold. */
export interface Candidates {
  thresholdFactor: number;
  forEach(visit: (start: number, end: number) => void): void;
}

/** Fryzlewicz's (2014) constant for wild segmentation. */
export const INTERVAL_THRESHOLD_FACTOR = 1.3;
/** A gain below this share of the total sum of squares is rounding error in a constant stretch. */
const NEGLIGIBLE_GAIN = 1e-24;

export function checkStoppingRule(options: SegmentationOptions): void {
  const given = (["steps", "threshold", "criterion"] as const).filter((option) => options[option] !== undefined);
  const clash = options.steps !== undefined && options.maxSteps !== undefined ? ["steps", "maxSteps"] : given;
  if (clash.length > 1)
    throw new InputError("invalidOption", `Give \`${clash[0]}\` or \`${clash[1]}\`, not both.`, clash[1]);
}

/** The norm of `columns` standard normals that is exceeded as rarely as |Z| exceeds z. */
function equallyRareNorm(z: number, columns: number): number {
  if (columns === 1 || z === 0) return z;
  const logTail = Math.LN2 + normalLogCdf(-z);
  const excess = (logNorm: number): number =>
    logTail - lawTails({ family: "chi", df: columns }, Math.exp(logNorm)).logSf;
  return Math.exp(solveIncreasing(excess, Math.log(z + Math.sqrt(columns)), 0.1));
}

/** Splits in the order taken, each with the fall in the residual sum of squares of the segment that it cuts. */
function splitPath(
  values: DenseMatrix,
  candidates: Candidates,
  floor: number,
  limit: number,
  { progress }: Context,
): (Split & { fall: number })[] {
  const n = values.rows;
  const cusum = new Cusum(values);
  const queue = new Heap<Split>((a, b) => a.gain > b.gain || (a.gain === b.gain && a.position < b.position));
  const offer = (start: number, end: number): void => {
    const split = cusum.bestSplit(start, end, floor);
    if (split) queue.push(split);
  };
  offer(0, n);
  candidates.forEach(offer);
  const isCut = new Uint8Array(n + 1);
  isCut[0] = isCut[n] = 1;
  const path: (Split & { fall: number })[] = [];
  for (let split = queue.pop(); split && path.length < limit; split = queue.pop()) {
    if (isCut.subarray(split.start + 1, split.end).includes(1)) continue;
    const { position } = split;
    const [start, end] = [isCut.lastIndexOf(1, position), isCut.indexOf(1, position)];
    isCut[position] = 1;
    path.push({ ...split, fall: cusum.gain(start, position, end) });
    offer(start, position);
    offer(position, end);
    progress(path.length / Math.min(limit, n));
  }
  return path;
}

/** Minimises (n d/2) log RSS + k (d + 1)/2 log n: a change costs its place and d means. */
function stepsByBic(falls: number[], total: number, { rows, columns }: DenseMatrix): number {
  const bic = (rss: number, k: number): number =>
    rows * columns * Math.log(Math.max(rss, Number.EPSILON * total)) + k * (columns + 1) * Math.log(rows);
  let [best, lowest, rss] = [0, bic(total, 0), total];
  for (const [step, fall] of falls.entries()) {
    rss -= fall;
    if (bic(rss, step + 1) < lowest) [best, lowest] = [step + 1, bic(rss, step + 1)];
  }
  return best;
}

/** Greedy segmentation: always the largest CUSUM among the current segments and the candidates that no split has cut. */
export function segment(
  signal: Signal,
  candidates: Candidates,
  options: SegmentationOptions,
  context: Context,
): Detection {
  const { values } = signal;
  const { steps, criterion } = options;
  const sigma = (steps ?? criterion ?? options.threshold) === undefined ? signal.sigma() : undefined;
  const universal = candidates.thresholdFactor * Math.sqrt(2 * Math.log(values.rows));
  const threshold = sigma === undefined ? options.threshold : sigma * equallyRareNorm(universal, values.columns);
  const total = columnsOf(values).reduce((sum, column) => sum + sumOfSquares(column, mean(column)), 0);
  const limit = steps ?? options.maxSteps ?? (criterion ? Math.ceil(values.rows / 10) : Infinity);
  const path = splitPath(values, candidates, Math.max((threshold ?? 0) ** 2, NEGLIGIBLE_GAIN * total), limit, context);
  if (criterion)
    path.length = stepsByBic(
      path.map(({ fall }) => fall),
      total,
      values,
    );
  const order = path.map(({ position }) => position);
  return {
    changepoints: [...order].sort((a, b) => a - b),
    order,
    cusum: path.map(({ gain }) => Math.sqrt(gain)),
    sigma,
    threshold,
  };
}
