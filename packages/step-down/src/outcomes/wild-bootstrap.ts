import { column, createMatrix, crossProduct, type DenseMatrix, dot, multiplyVector } from "@selinf/numerics";
import type { ClusterFit } from "./cluster-fit.js";

/** Clusters whose signs are drawn as one byte. */
const BLOCK = 8;

/** The signs of the clusters from `first` on in one draw, as the bits of a byte: 1 for minus, lowest bit first. */
export type SignSource = (first: number, draw: number) => number;

/**
 * Studentised effects under the wild cluster bootstrap with signs w_g, a row per draw, with no refit. For scores s_g,
 * c = Σ w_g s_g is the refit and u*_g = w_g u_g − l_g · c its influence, so
 * Σ u*_g² = Σ u_g² − 2 c · Σ w_g u_g l_g + c' (Σ l_g l_g') c needs only signed sums over the clusters.
 */
export function wildBootstrap(fit: ClusterFit, draws: number, signs: SignSource): DenseMatrix {
  const { scores, leverages, loadings, influence } = fit;
  const k = loadings[0].length;
  const features = scores.flatMap((score, o) => [
    ...columnsOf(score),
    ...leverages.flatMap((leverage, e) => {
      const shares = column(influence, o * leverages.length + e);
      return columnsOf(leverage).map((values) => values.map((value, g) => value * shares[g]));
    }),
  ]);
  const sums = signedSums(features, draws, signs);
  const part = (draw: number, o: number, slot: number): Float64Array => {
    const start = draw * features.length + (o * (1 + leverages.length) + slot) * k;
    return sums.subarray(start, start + k);
  };
  const grams = leverages.map((leverage) => crossProduct(leverage));
  const out = createMatrix(draws, influence.columns);
  for (let h = 0; h < influence.columns; h++) {
    const [o, e] = [Math.floor(h / leverages.length), h % leverages.length];
    const variance = dot(column(influence, h), column(influence, h));
    for (let draw = 0; draw < draws; draw++) {
      const refit = part(draw, o, 0);
      const drawn = variance - 2 * dot(refit, part(draw, o, 1 + e)) + dot(refit, multiplyVector(grams[e], refit));
      // A draw can be fitted exactly; its variance is then 0 up to rounding, and its t-statistic as good as infinite.
      out.data[draw + h * draws] = dot(loadings[e], refit) / Math.sqrt(Math.max(drawn, Number.EPSILON * variance));
    }
  }
  return out;
}

function columnsOf(matrix: DenseMatrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, j) => column(matrix, j));
}

/** Σ_g w_g feature[g], draw after draw. All 256 sums of eight clusters are tabulated, so a draw adds one row per eight. */
function signedSums(features: Float64Array[], draws: number, signs: SignSource): Float64Array {
  const width = features.length;
  const clusters = features[0].length;
  const sums = new Float64Array(draws * width);
  const table = new Float64Array(2 ** BLOCK * width);
  for (let first = 0; first < clusters; first += BLOCK) {
    table.fill(0, 0, width);
    for (let bit = 0; bit < BLOCK; bit++) {
      for (let f = 0; f < width; f++) {
        const value = first + bit < clusters ? features[f][first + bit] : 0;
        for (let at = f, half = width << bit; at < half; at += width) {
          table[at + half] = table[at] - value;
          table[at] += value;
        }
      }
    }
    for (let draw = 0; draw < draws; draw++) {
      const row = signs(first, draw) * width;
      for (let f = 0, at = draw * width; f < width; f++, at++) sums[at] += table[row + f];
    }
  }
  return sums;
}
