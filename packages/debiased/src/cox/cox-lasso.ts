import { type Context, progressWithin, type SurvivalData } from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import {
  type CoxPoint,
  crossValidatePenalized,
  type Design,
  fitPenalized,
  geometricGrid,
  largestLambda,
  makeFolds,
  type PenalizedFit,
  type PenalizedModel,
  pastTheBest,
  usedCount,
} from "@selinf/solvers";
import type { DebiasedCoxOptions } from "./options.js";

const GRID_SIZE = 100;
/** The grid ends at these shares of its top. */
const WIDE_GRID_END = 0.01;
const TALL_GRID_END = 0.001;
/** The smallest lambdas cost nearly all the time, so the search stops this many values past the best. */
const PATIENCE = 10;
/** The share of the progress that is given to the search. */
const SEARCH_SHARE = 0.95;

/** The lambda with the best sum over folds of loglik(all rows) − loglik(training rows), at the training fit. */
function crossValidatedLambda(
  model: PenalizedModel<CoxPoint>,
  data: SurvivalData,
  options: DebiasedCoxOptions,
  isWide: boolean,
  { random, progress }: Context,
): number {
  const { x } = model;
  const weights = new Float64Array(x.columns).fill(1);
  const top = largestLambda(model, weights) || 1;
  const grid = geometricGrid(top, top * (isWide ? WIDE_GRID_END : TALL_GRID_END), GRID_SIZE);
  const folds = makeFolds(options.folds, x.rows, random, data.id);
  return grid[crossValidatePenalized(model, grid, weights, folds, progress, pastTheBest(PATIENCE)).best];
}

export function fitCoxLasso(
  model: PenalizedModel<CoxPoint>,
  data: SurvivalData,
  options: DebiasedCoxOptions,
  design: Design,
  context: Context,
): PenalizedFit<CoxPoint> & { lambda: number } {
  const searched = typeof options.lambda === "number" ? 0 : SEARCH_SHARE;
  const lambda =
    typeof options.lambda === "number"
      ? options.lambda
      : withWorkspace(() =>
          crossValidatedLambda(
            model,
            data,
            options,
            usedCount(design) > model.likelihood.count,
            progressWithin(context, 0, searched),
          ),
        );
  return {
    ...fitPenalized(
      model,
      design.gram.diagonal.map((variance) => (variance > 0 ? lambda : Infinity)),
      undefined,
      progressWithin(context, searched, 1).progress,
    ),
    lambda,
  };
}
