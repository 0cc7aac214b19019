import {
  allocate,
  column,
  createMatrix,
  crossProduct,
  type DenseMatrix,
  dot,
  mean,
  normalizeColumns,
  QR,
  type Random,
  selectColumns,
  withWorkspace,
} from "@selinf/numerics";
import { type Design, rememberFor } from "./design.js";
import { predictorOrder } from "./predictor-order.js";

/** The largest correlation varies by about a tenth of its mean between draws, so 200 give the mean to under 1%. */
const DEFAULT_DRAWS = 200;
/** Draws per matrix product: enough for full speed, and few enough to stay small beside X. */
const BATCH = 20;

/** How {@link noiseLambda} draws and weighs. */
export interface NoiseLambdaOptions {
  /** Each correlation is divided by its column's weight. Columns of weight 0 are projected out of the noise. Default: all 1. */
  weights?: Float64Array;
  /** The number of draws. Default: 200. */
  draws?: number;
  /** Divides each draw by its root mean square, as the square-root lasso does. Default: false. */
  selfNormalized?: boolean;
  /** Called with the share of the draws done. Default: none. */
  progress?: (fraction: number) => void;
}

function largestCorrelations(x: DenseMatrix, noise: DenseMatrix, inverses: Float64Array): number[] {
  const { data, rows: p } = crossProduct(x, noise, allocate);
  return Array.from({ length: noise.columns }, (_, d): number => {
    let largest = 0;
    for (let j = 0; j < p; j++) largest = Math.max(largest, Math.abs(data[j + d * p]) * inverses[j]);
    return largest;
  });
}

/**
 * The mean of ‖X'ε‖∞/n over standard normal ε: times sigma, the lambda at which pure noise just selects nothing
 * on average. It looks neither at the response nor at the order of the rows.
 */
export function noiseLambda(design: Design, random: Pick<Random, "normal">, options: NoiseLambdaOptions = {}): number {
  const { n, p, x } = design;
  const { weights = new Float64Array(p).fill(1), draws = DEFAULT_DRAWS, selfNormalized = false, progress } = options;
  const free = [...weights.keys()].filter((j) => weights[j] === 0);
  const forced = free.length > 0 ? new QR(selectColumns(x, free)) : undefined;
  const inverses = weights.map((weight) => (weight > 0 ? 1 / weight : 0));
  const weightKey = weights.every((weight) => weight === 1) ? "" : String(weights);
  const order = rememberFor(design, "predictor order", () => predictorOrder(design));
  const maxima: number[] = [];
  const draw = (count: number): DenseMatrix => {
    const noise = createMatrix(n, count, allocate);
    for (let at = 0; at < noise.data.length; at += n)
      for (let i = 0; i < n; i++) noise.data[at + order[i]] = random.normal();
    if (design.intercept) normalizeColumns(noise, true, false);
    if (forced) for (let d = 0; d < count; d++) column(noise, d).set(forced.residual(column(noise, d)));
    return noise;
  };
  while (maxima.length < draws) {
    withWorkspace((): void => {
      const noise = draw(Math.min(BATCH, draws - maxima.length));
      // The first draws of a stream tell it from any other.
      const key = `noise ${noise.columns} ${noise.data.subarray(0, 8)} ${noise.data.at(-1)} ${weightKey}`;
      for (const [d, largest] of rememberFor(design, key, () => largestCorrelations(x, noise, inverses)).entries()) {
        maxima.push(largest / (selfNormalized ? Math.sqrt(n * dot(column(noise, d), column(noise, d))) : n));
      }
    });
    progress?.(maxima.length / draws);
  }
  return mean(maxima);
}
