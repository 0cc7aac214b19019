import { type Context, progressWithin } from "@selinf/core";
import { dot, norm, normalQuantile } from "@selinf/numerics";
import { type Design, predictorOrder, prepareResponse } from "@selinf/solvers";
import { type InitialFit, initialFit } from "../common/initial-fit.js";
import type { StartingFit } from "../common/scores.js";
import { type Target, valueAt } from "../common/targets.js";
import { PROJECTION_INITIAL } from "./options.js";

/** Lasso fits, at the same penalty, to the fitted values plus resampled residuals. All targets share them. */
export function bootstrapFits(design: Design, fit: InitialFit, draws: number, context: Context): InitialFit[] {
  const { residual, response } = fit;
  const options = { lambda: fit.lambda, sigma: fit.sigmaRule === "known" ? fit.sigma : fit.sigmaRule };
  const order = predictorOrder(design);
  return Array.from({ length: draws }, (_, draw) => {
    context.progress(draw / draws);
    const y = response.y.slice();
    for (const i of order) y[i] += residual[order[context.random.integer(design.n)]] - residual[i];
    return initialFit(
      design,
      prepareResponse(design, { y }),
      options,
      PROJECTION_INITIAL,
      progressWithin(context, 0, 0),
    );
  });
}

/**
 * Yi and Zhang (2022), section 5: the shortest score whose bootstrap coverage of `truth` is within one standard error of
 * the level, or else the one that covers most.
 */
export function chooseScore(
  target: Target,
  scores: Float64Array[],
  truth: number,
  fits: readonly StartingFit[],
  alpha: number,
): { chosen: number; coverage: number[]; admissible: boolean } {
  const critical = -normalQuantile(alpha / 2);
  const lengths = scores.map(norm);
  const offsets = fits.map(({ coefficients }) => valueAt(target, coefficients) - truth);
  const coverage = scores.map(
    (score, at) =>
      fits.filter(
        ({ residual, sigma }, draw) => Math.abs(offsets[draw] + dot(score, residual)) <= critical * sigma * lengths[at],
      ).length / fits.length,
  );
  const byLength = [...scores.keys()].sort((a, b) => lengths[a] - lengths[b]);
  const first = byLength.find(
    (at) => coverage[at] + Math.sqrt((coverage[at] * (1 - coverage[at])) / fits.length) >= 1 - alpha,
  );
  const chosen = first ?? byLength.reduce((best, at) => (coverage[at] > coverage[best] ? at : best));
  return { chosen, coverage, admissible: first !== undefined };
}
