import { type Context, type Piece, type RegressionData, refuseIf, type Selector } from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import {
  type CrossValidation,
  checkModelData,
  crossValidateLasso,
  type Design,
  descendingGrid,
  estimateNoise,
  type Fold,
  geometricGrid,
  type LassoFit,
  lassoNoise,
  makeFolds,
  type Noise,
  noiseLambda,
  type PreparedResponse,
  penalizedDesign,
  penaltiesAt,
  prepareResponse,
  solveLasso,
  usedCount,
} from "@selinf/solvers";
import { LINEAR_FIELDS, robustnessOf } from "../error-model.js";
import { type GaussianSelection, givenDirection } from "../lines.js";
import { resolveAllowedSigns } from "./allowed-signs.js";
import { type LassoSelectorOptions, type SelectorSettings, selectorSettings } from "./options.js";
import { signsSpan } from "./regions.js";
import { walkStart } from "./walk.js";

/** The cross-validation that chose lambda. */
export interface LambdaSearch extends CrossValidation {
  /** The candidates, largest first. */
  readonly lambdaGrid: number[];
  /** The splits of the rows. */
  readonly folds: Fold[];
}

/** What the lasso chose; `selected` is ascending. */
export interface LassoSelection extends GaussianSelection {
  /** The fit on the prepared design, with the signs. */
  readonly fit: LassoFit;
  /** The penalty used. */
  readonly lambda: number;
  /** Whether lambda, or its grid, was made from sigma. */
  readonly lambdaFromSigma: boolean;
  /** The squared penalty. */
  readonly ridge: number;
  /** Each column's weight in the penalty. */
  readonly weights: Float64Array;
  /** The side of 0 to which each coefficient was held, or 0. Absent if all were free. */
  readonly allowedSigns?: Int8Array;
  /** Present if lambda was cross-validated. */
  readonly search?: LambdaSearch;
}

const GRID_SIZE = 20;
/** The default grid, in multiples of the noise lambda. It ends sooner on wide data, where small penalties interpolate. */
const GRID_TOP = 2;
const GRID_BOTTOM = 0.02;
const WIDE_GRID_BOTTOM = 0.2;

function searchLambda(
  design: Design,
  response: PreparedResponse,
  weights: Float64Array,
  settings: SelectorSettings,
  base: number,
  context: Context,
): LambdaSearch {
  const lambdaGrid = settings.lambdaGrid
    ? descendingGrid(settings.lambdaGrid)
    : geometricGrid(GRID_TOP * base, (usedCount(design) < design.n ? GRID_BOTTOM : WIDE_GRID_BOTTOM) * base, GRID_SIZE);
  const folds = makeFolds(settings.folds, design.n, context.random);
  const options = { weights, ridge: settings.ridge, progress: context.progress };
  return { lambdaGrid, folds, ...crossValidateLasso(design, response.y, lambdaGrid, folds, options) };
}

function unpenalized(weights: Float64Array): number[] {
  return weights.includes(0) ? [...weights.keys()].filter((j) => weights[j] === 0) : [];
}

function select(data: RegressionData, settings: SelectorSettings, context: Context): LassoSelection {
  const { sigma, ridge } = settings;
  const allowedSigns = resolveAllowedSigns(data, settings);
  const { design, weights } = penalizedDesign(data, settings, allowedSigns);
  const response = prepareResponse(design, data);
  const crossValidated = settings.lambda === "cv";
  const robust = robustnessOf(data, design, settings, unpenalized(weights));
  const obstacle = data.caseWeights ? "caseWeights" : data.clusters ? "clusters" : robust && "robust";
  refuseIf(
    crossValidated && obstacle !== undefined,
    "lambda",
    `"cv" cannot go with \`${obstacle}\`. Give a number, or leave it out`,
  );
  const lambdaFromSigma = crossValidated ? !settings.lambdaGrid : settings.lambda === undefined;
  // With sigma "lasso", the default rule stands in for it in making the grid.
  const pilot: Noise | undefined =
    sigma !== "lasso" || lambdaFromSigma
      ? estimateNoise(design, response, sigma === "lasso" ? undefined : sigma, crossValidated ? "full" : "fullT")
      : undefined;
  const progress = (done: number): void => context.progress(crossValidated ? 0 : (1 + done) / 2);
  const base = pilot && lambdaFromSigma ? pilot.sigma * noiseLambda(design, context.random, { weights, progress }) : 0;
  const search = crossValidated ? searchLambda(design, response, weights, settings, base, context) : undefined;
  const lambda = search ? search.lambdaGrid[search.best] : typeof settings.lambda === "number" ? settings.lambda : base;
  const fit = solveLasso(
    { gram: design.gram, linear: response.linear, ridge, allowedSigns },
    penaltiesAt(lambda, weights),
  );
  const noise = pilot && sigma !== "lasso" ? pilot : lassoNoise(design, response, fit);
  return {
    selected: fit.active,
    design,
    response,
    noise,
    robust,
    fit,
    lambda,
    lambdaFromSigma,
    ridge,
    weights,
    allowedSigns,
    search,
  };
}

function piece(
  data: RegressionData,
  direction: Float64Array,
  lambda: number,
  settings: SelectorSettings,
): Piece<number[]> {
  const allowedSigns = resolveAllowedSigns(data, settings);
  const { design, weights } = penalizedDesign(data, settings, allowedSigns);
  const problem = {
    gram: design.gram,
    linear: prepareResponse(design, data).linear,
    ridge: settings.ridge,
    allowedSigns,
  };
  const penalties = penaltiesAt(lambda, weights);
  const fit = solveLasso(problem, penalties);
  const span = signsSpan(walkStart(problem, penalties, fit), givenDirection(design, direction));
  return { selection: fit.active, interval: span.aroundZero() };
}

/**
 * The selecting half of {@link lasso}. With a numeric `lambda` it can be a link of `chain`.
 *
 * @example
 * ```ts
 * selective(lassoSelector({ lambda: 9 }), lassoConditioning({ conditioning: "signs" }));
 * ```
 */
export function lassoSelector(options?: LassoSelectorOptions): Selector<RegressionData, LassoSelection> {
  const settings = selectorSettings(options);
  const { lambda } = settings;
  return {
    name: "lasso",
    select: (data: RegressionData, context: Context): LassoSelection =>
      select(checkModelData(data, "regression", LINEAR_FIELDS), settings, context),
    ...(typeof lambda === "number" && {
      piece: (data: RegressionData, direction: Float64Array): Piece =>
        withWorkspace(() => piece(checkModelData(data, "regression"), direction, lambda, settings)),
    }),
  };
}
