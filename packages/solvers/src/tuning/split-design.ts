import {
  allocate,
  cachedGram,
  column,
  crossVector,
  type DenseMatrix,
  divide,
  type Gram,
  gather,
  normalizeColumns,
  selectRows,
} from "@selinf/numerics";
import { type Design, isConstant } from "../design/design.js";
import { projectOut } from "../design/row-weights.js";
import type { Fold } from "./folds.js";

/** A design split by one fold. The columns keep their scale; with an intercept, both parts are centred by the training means. */
export interface FoldDesign {
  /** The training rows. */
  readonly x: DenseMatrix;
  /** The training rows' X'X, divided by their number. */
  readonly gram: Gram;
  /** The held-out rows. */
  readonly heldOutX: DenseMatrix;
  /** Splits and centres a response. */
  divide(y: Float64Array): {
    /** The response on the training rows. */
    training: Float64Array;
    /** The response on the held-out rows. */
    heldOut: Float64Array;
  };
  /** The same, as X'y of the training rows over their number, and the held-out values. */
  split(y: Float64Array): {
    /** X'y/n on the training rows. */
    linear: Float64Array;
    /** The response on the held-out rows. */
    heldOut: Float64Array;
  };
}

/** Splits a design by a fold. Like a design, it is valid until the present workspace scope closes. */
export function splitDesign(design: Design, { training, heldOut }: Fold): FoldDesign {
  const { intercept, p, rowWeights } = design;
  const x = selectRows(design.x, training, allocate);
  const heldOutX = selectRows(design.x, heldOut, allocate);
  const rootsOn = (rows: number[]): Float64Array =>
    rowWeights ? gather(rowWeights.roots, rows) : new Float64Array(rows.length).fill(1);
  const [trainingRoots, heldOutRoots] = [training, heldOut].map(rootsOn);
  const centerTraining = (values: Float64Array): number => (intercept ? projectOut(trainingRoots, values) : 0);
  const weightedCenters = rowWeights && Float64Array.from({ length: p }, (_, j) => centerTraining(column(x, j)));
  const moments = normalizeColumns(x, intercept && !rowWeights, false);
  const { spreads } = moments;
  const centers = weightedCenters ?? moments.centers;
  for (let j = 0; j < p; j++) {
    for (let i = 0; i < heldOut.length; i++) heldOutX.data[i + j * heldOut.length] -= centers[j] * heldOutRoots[i];
    // A column that is constant on the training rows is left as rounding noise, which must not be fitted.
    if (!isConstant(centers[j], spreads[j])) continue;
    spreads[j] = 0;
    column(x, j).fill(0);
  }
  const parts: FoldDesign["divide"] = (y) => {
    const fitted = gather(y, training);
    const center = centerTraining(fitted);
    return { training: fitted, heldOut: gather(y, heldOut).map((value, i) => value - center * heldOutRoots[i]) };
  };
  return {
    x,
    gram: cachedGram(
      x,
      Math.min(training.length - Number(intercept), p),
      spreads.map((spread) => spread * spread),
    ),
    heldOutX,
    divide: parts,
    split(y: Float64Array): { linear: Float64Array; heldOut: Float64Array } {
      const divided = parts(y);
      return { linear: divide(crossVector(x, divided.training), training.length), heldOut: divided.heldOut };
    },
  };
}
