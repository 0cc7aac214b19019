import { addedNoiseRatio, carvedSlice, type Slice } from "@selinf/core";
import { column, dot, mapAffine, multiplyVector } from "@selinf/numerics";
import { scatter } from "@selinf/solvers";
import type { ModelEstimates } from "./estimates.js";
import { centered, type ScoreNoise } from "./score-noise.js";
import type { LikelihoodSelection } from "./selectors.js";

/**
 * Carves the slice of the k-th refitted coefficient. With K the inverse information at the lasso's fit and h = Z K e_k,
 * the noise moved the one-step estimate by h'noise. The refit moves R_kk/K_kk times as far as that estimate does.
 */
export function carveRefit(
  slice: Slice<never>,
  { design, model, selected }: LikelihoodSelection,
  carving: ScoreNoise,
  { covariance, lassoCovariance }: ModelEstimates,
  k: number,
): Slice<never> {
  const at = Number(model.intercept) + k;
  const row = column(lassoCovariance, at);
  const variance = column(covariance, at)[at];
  const scale = design.scales[slice.index];
  const stretch = variance / row[at] / scale;
  const h = centered(
    multiplyVector(model.x, scatter(selected, row.subarray(Number(model.intercept)), model.x.columns)),
    carving,
  );
  const shift = stretch * dot(h, carving.noise);
  const spread = Math.sqrt(h.reduce((sum, value, i) => sum + carving.variances[i] * value ** 2, 0));
  return carvedSlice({
    name: slice.name,
    index: slice.index,
    estimate: slice.observed,
    noisyEstimate: slice.observed + shift,
    noisyRegion: mapAffine(slice.region, shift, 1),
    carvedLaw: {
      sd: Math.sqrt(variance) / scale,
      noiseSd: stretch * addedNoiseRatio(carving.selectionShare) * spread,
      mean: 0,
    },
  });
}
