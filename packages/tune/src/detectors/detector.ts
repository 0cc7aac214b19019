import {
  type Context,
  createContext,
  type DataInput,
  type DenseMatrix,
  type Selector,
  type SeriesData,
} from "@selinf/core";
import { QR } from "@selinf/numerics";
import { differenceVariance, pooledSigma, scaleByNoise } from "../noise.js";
import { columnsOf, mapEntries, toSeries } from "../series.js";

/** What a detector found. */
export interface Detection {
  /** Ascending. Each is the number of observations before the change. */
  changepoints: number[];
  /** For a segmentation: the same, in the order found. */
  order?: number[];
  /** For a segmentation: the CUSUM of each split, following `order`. */
  cusum?: number[];
  /** The noise level, where one was used. */
  sigma?: number;
  /** The threshold, where one was used. */
  threshold?: number;
}

/** A selector of changepoints that can be called alone: `pelt().select({ values })`. */
export interface Detector extends Selector<SeriesData, Detection> {
  /** Finds the changepoints. With covariates `x` it looks for changes in the regression. */
  select(data: DataInput<SeriesData>, context?: Context): Detection;
}

/** The options that all detectors share. */
export interface NoiseOptions {
  /** The noise's standard deviation. Default: from the median absolute deviation of successive differences. */
  sigma?: number;
  /** Divides each column by its own noise level first, so that a noisy one does not hide the others. Default: false; in `tune`, true for several columns unless a `sigma` or `threshold` is given. */
  scaleColumns?: boolean;
}

export const noiseOptions = {
  sigma: {
    type: "number",
    above: 0,
    defaultDescription: "estimated",
    description: "The noise level for the detector.",
  },
  scaleColumns: {
    type: "boolean",
    default: false,
    description: "Divide each column by its noise level before detecting.",
  },
} as const;

/** What a detector searches. The noise level is estimated only if it is asked for. */
export interface Signal {
  values: DenseMatrix;
  sigma(): number;
}

/** A change in the coefficients is a change in the mean of covariate × residual. Each such column gets unit noise. */
function regressionScores(x: DenseMatrix, y: Float64Array): DenseMatrix {
  const qr = new QR(x);
  const residual = qr.residual(y);
  const scores = mapEntries(qr.basis(), (value, i) => value * residual[i]);
  const scales = columnsOf(scores).map((column) => Math.sqrt(differenceVariance(column)));
  return mapEntries(scores, (value, _, j) => (scales[j] > 0 ? value / scales[j] : 0));
}

function signalOf(data: DataInput<SeriesData>, { sigma, scaleColumns }: NoiseOptions): Signal {
  const { values, x } = toSeries(data);
  if (x) return { values: regressionScores(x, values.data), sigma: () => sigma ?? 1 };
  if (scaleColumns) return { values: scaleByNoise(values), sigma: () => sigma ?? 1 };
  return {
    values,
    sigma: () => sigma ?? pooledSigma(values, "Give the detector a `sigma` (in tune: `detection.sigma`)."),
  };
}

export function createDetector(
  name: string,
  noise: NoiseOptions,
  detect: (signal: Signal, context: Context) => Detection,
): Detector {
  return { name, select: (data, context = createContext()) => detect(signalOf(data, noise), context) };
}
