import { allocate, multiplyVector, selectRows } from "@selinf/numerics";
import { penaltiesAt } from "../design/design.js";
import { crossValidate, type Stopping } from "../tuning/cross-validate.js";
import type { CrossValidation, Fold } from "../tuning/folds.js";
import type { LikelihoodPoint } from "./likelihood.js";
import { fitPenalized, type PenalizedFit, type PenalizedModel } from "./penalized-fit.js";

/** The smallest lambda at which only the unpenalised columns are fitted. It depends on the response. */
export function largestLambda(model: PenalizedModel, weights: Float64Array): number {
  const { score } = fitPenalized(
    model,
    weights.map((weight) => (weight > 0 ? Infinity : 0)),
  );
  return weights.reduce(
    (largest, weight, j) => (weight > 0 ? Math.max(largest, Math.abs(score[j]) / weight) : largest),
    0,
  );
}

/** The fits along a decreasing grid, each started from the last and computed when it is asked for. */
export function* fitPenalizedPath<Point extends LikelihoodPoint>(
  model: PenalizedModel<Point>,
  lambdaGrid: ArrayLike<number>,
  weights: Float64Array,
): Generator<PenalizedFit<Point>> {
  let fit: PenalizedFit<Point> | undefined;
  for (let g = 0; g < lambdaGrid.length; g++) {
    fit = fitPenalized(model, penaltiesAt(lambdaGrid[g], weights), fit);
    yield fit;
  }
}

/**
 * Cross-validates over a decreasing grid. A fold's loss is −2 [loglik(all rows) − loglik(training rows)] at the training
 * fit: for a GLM, the held-out deviance up to a constant.
 */
export function crossValidatePenalized(
  model: PenalizedModel,
  lambdaGrid: ArrayLike<number>,
  weights: Float64Array,
  folds: readonly Fold[],
  progress?: (fraction: number) => void,
  stop?: Stopping,
): CrossValidation {
  const { x, likelihood } = model;
  const parts = folds.map(({ training }) => likelihood.subset(training));
  const last: PenalizedFit[] = [];
  return crossValidate({
    folds,
    count: lambdaGrid.length,
    stop,
    // Given folds may cut through a subject, so the sizes are shares of the rows.
    sizes: folds.map(({ heldOut }) => (likelihood.count * heldOut.length) / x.rows),
    progress,
    partSize: x.data.length,
    prepare: ({ training }, index) => ({ ...model, x: selectRows(x, training, allocate), likelihood: parts[index] }),
    losses: (part, index, from, to) =>
      Array.from({ length: to - from }, (_, step): number => {
        const fit = fitPenalized(part, penaltiesAt(lambdaGrid[from + step], weights), last[index]);
        last[index] = fit;
        const predictor = multiplyVector(x, fit.coefficients).map((value) => value + fit.intercept);
        return -2 * (likelihood.at(predictor).logLikelihood - fit.point.logLikelihood);
      }),
  });
}
