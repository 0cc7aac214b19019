import { InputError, type Label } from "@selinf/core";
import { rangeOf } from "./shrunken.js";

/** Each estimate's bin, below `bins`; −1 for none. */
export interface Binning {
  bin: Int32Array;
  bins: number;
}

/** Variances such as 1/count can sit on an edge; this keeps rounding from choosing their bin. */
const EDGE_SLACK = 1e-9;

function binOf(position: number): number {
  return Math.max(0, Math.ceil(position - EDGE_SLACK) - 1);
}

function binEach(variances: Float64Array, place: (variance: number) => number): Int32Array {
  const bin = new Int32Array(variances.length);
  for (let i = 0; i < bin.length; i++) bin[i] = place(variances[i]);
  return bin;
}

export function integerCubeRoot(n: number): number {
  const root = Math.round(Math.cbrt(n));
  return root ** 3 > n ? root - 1 : root;
}

/** Bins of equal width in log variance, closed on the right. Variances that are equal but for rounding share one. */
export function logBins(variances: Float64Array, bins: number): Binning {
  const [least, most] = rangeOf(variances);
  const width = Math.log(most / least);
  if (width <= EDGE_SLACK) return { bin: new Int32Array(variances.length), bins: 1 };
  return {
    bin: binEach(variances, (variance) => Math.min(bins - 1, binOf((bins * Math.log(variance / least)) / width))),
    bins,
  };
}

/** Bins (0, w], (w, 2w], … in the variance itself, with w = (11 max v²/(n L))^(1/3) (Weinstein 2015, Theorem 1.4.3). */
export function widthBins(variances: Float64Array, lipschitz: number): Binning {
  const [, most] = rangeOf(variances);
  const width = Math.cbrt((11 * most ** 2) / (variances.length * lipschitz));
  const bins = binOf(most / width) + 1;
  if (bins > Math.max(variances.length, 1000))
    throw new InputError(
      "outOfRange",
      `A \`lipschitz\` of ${lipschitz} asks for ${bins} bins, far more than there are estimates to fill them.`,
      "lipschitz",
    );
  return { bin: binEach(variances, (variance) => binOf(variance / width)), bins };
}

/** Bins between ascending edges, closed on the right; the first holds its left edge too. */
export function edgeBins(variances: Float64Array, edges: ArrayLike<number>): Binning {
  const upper = Array.from(edges, (edge) => edge * (1 + EDGE_SLACK)).slice(1);
  const place = (variance: number): number =>
    variance < edges[0] * (1 - EDGE_SLACK) ? -1 : upper.findIndex((edge) => variance <= edge);
  return { bin: binEach(variances, place), bins: upper.length };
}

/** A bin per label, in order of first appearance. */
export function labelBins(labels: ArrayLike<Label>, n: number): Binning {
  if (labels.length !== n)
    throw new InputError(
      "lengthMismatch",
      `\`binLabels\` has length ${labels.length}, but there are ${n} estimates.`,
      "binLabels",
    );
  const texts = Array.from(labels, String);
  const places = new Map([...new Set(texts)].map((label, place) => [label, place]));
  return { bin: Int32Array.from(texts, (label) => places.get(label) ?? -1), bins: places.size };
}
