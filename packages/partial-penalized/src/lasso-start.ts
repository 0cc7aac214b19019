import { type Context, InputError, type RegressionData } from "@selinf/core";
import {
  type CrossValidation,
  crossValidateLasso,
  crossValidatePenalized,
  type Design,
  descendingGrid,
  type Fold,
  fitPenalized,
  glmLikelihood,
  largestLambda,
  makeFolds,
  penaltiesAt,
  prepareResponse,
  type Stopping,
  solveLasso,
} from "@selinf/solvers";
import type { Settings } from "./options.js";

/** The plain lasso on all columns, whose coefficients give the first weights of every fit. */
export interface LassoStart {
  /** The coefficients of the scaled columns, not in the user's units. */
  readonly coefficients: Float64Array;
  readonly lambda?: number;
}

interface Lasso {
  largest(): number;
  validate(grid: number[], folds: Fold[], stop?: Stopping): CrossValidation;
  fit(lambda: number): Float64Array;
}

const GRID_RATIO = 0.88;
/** Small penalties cost most and seldom win, so the grid reaches 5% of its top, then 1%, then (Gaussian) 0.01%. */
const GRID_LENGTHS = [24, 37, 73];
/** A winner with at least this many worse candidates after it ends the search. */
const MARGIN = 3;

function lassoOf(data: RegressionData, design: Design, { family }: Settings, { progress }: Context): Lasso {
  const weights = new Float64Array(design.p).fill(1);
  if (family === "gaussian") {
    const { y, linear } = prepareResponse(design, data);
    return {
      largest: () => linear.reduce((top, value) => Math.max(top, Math.abs(value)), 0),
      validate: (grid, folds, stop) => crossValidateLasso(design, y, grid, folds, { progress, stop }),
      fit: (lambda) => solveLasso({ gram: design.gram, linear }, penaltiesAt(lambda, weights)).coefficients,
    };
  }
  const model = {
    x: design.x,
    likelihood: glmLikelihood(family, data.y, data.offset),
    intercept: design.intercept,
    names: data.names,
  };
  return {
    largest: () => largestLambda(model, weights),
    validate: (grid, folds, stop) => crossValidatePenalized(model, grid, weights, folds, progress, stop),
    fit: (lambda) => fitPenalized(model, penaltiesAt(lambda, weights), undefined, () => progress(0)).coefficients,
  };
}

function crossValidatedLambda(lasso: Lasso, folds: Fold[], { lassoLambdaGrid, family }: Settings): number {
  if (lassoLambdaGrid) {
    const grid = descendingGrid(lassoLambdaGrid, "lassoLambdaGrid");
    return grid[lasso.validate(grid, folds).best];
  }
  const largest = lasso.largest();
  const lengths = family === "gaussian" ? GRID_LENGTHS : GRID_LENGTHS.slice(0, -1);
  const grid = Array.from({ length: lengths[lengths.length - 1] }, (_, k) => largest * GRID_RATIO ** k);
  const stop: Stopping = (best, tried) =>
    best < tried - MARGIN ? tried : (lengths.find((length) => length > tried) ?? tried);
  return grid[lasso.validate(grid, folds, stop).best];
}

export function lassoStart(data: RegressionData, design: Design, settings: Settings, context: Context): LassoStart {
  const { initialCoefficients, folds } = settings;
  if (initialCoefficients) {
    if (initialCoefficients.length === design.p)
      return { coefficients: design.scales.map((scale, j) => scale * initialCoefficients[j]) };
    const message = `\`initialCoefficients\` has ${initialCoefficients.length} entries, but there are ${design.p} columns.`;
    throw new InputError("lengthMismatch", message, "initialCoefficients");
  }
  const lasso = lassoOf(data, design, settings, context);
  const lambda =
    settings.initial?.lambda ?? crossValidatedLambda(lasso, makeFolds(folds, design.n, context.random), settings);
  return { coefficients: lasso.fit(lambda), lambda };
}
