import {
  type Context,
  type Figure,
  type Findings,
  formatNumber,
  type Method,
  methodOf,
  nameOf,
  progressWithin,
  type RegressionData,
} from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import {
  checkModelData,
  dependentSets,
  discreteResponseWarnings,
  leftOutWarnings,
  type OriginalFit,
  originalUnits,
} from "@selinf/solvers";
import { checkSolution, lambdaOf, penaltiesOf, problemOf, solve } from "./fit/fit.js";
import { boundaryOf } from "./fit/solution.js";
import { type BandPoint, bandsOf } from "./limits/bands.js";
import { levelOf } from "./limits/limits.js";
import { linearize } from "./limits/linearize.js";
import { type ConfidenceRegion, confidenceRegion } from "./limits/region.js";
import {
  resolveSettings,
  type Settings,
  unusedInIntervals,
  type VariationalMap,
  type VariationalOptions,
} from "./options.js";
import {
  dependenceWarnings,
  fitWarnings,
  guaranteeOf,
  nearBoundary,
  TARGETS,
  wideWarnings,
} from "./report/describe.js";
import { type InterceptDetails, penalizedEstimates, trueEstimates } from "./report/effects.js";
import { unitWarnings } from "./report/units.js";

/** The `details` of a variational result. */
export interface VariationalDetails {
  /** The target's intercept. */
  intercept: InterceptDetails;
  /** The penalty used. */
  lambda: number;
  /** The penalised fit, whichever the target. */
  fit: OriginalFit;
  /** The columns in that fit, ascending. */
  selected: number[];
  /** X'r/n at that fit, for the centred columns; on the scale of lambda. */
  gradient: number[];
  /** For the penalised target: the map used. */
  map?: VariationalMap;
  /** For the penalised target: the columns that `epsilon` put on the boundary. */
  boundary?: number[];
  /** For the penalised target: the columns within √(log n) standard errors of entering or leaving. */
  nearBoundary?: number[];
  /** For simultaneous limits: the rank of the scores. */
  degreesOfFreedom?: number;
  /** Present if `regionCandidates` were given. */
  region?: ConfidenceRegion;
  /** With bands: the lambdas at which the support changes, largest first. */
  knots?: number[];
  /** With `bands` or `lambdaGrid`: the intervals along the path, largest lambda first. They hold at each lambda, not at all at once. */
  bands?: BandPoint[];
}

const NAME = "variationalIntervals";
/** The share of the progress that is given to the fit at `lambda`, where bands follow it. */
const SINGLE_FIT_SHARE = 0.1;

/** Of the columns that ever enter. */
function pathFigure(bands: BandPoint[], data: RegressionData): Figure {
  const curves = bands[0].coefficients.map((_, j) => ({
    name: nameOf(data, j),
    values: bands.map(({ coefficients }) => coefficients[j]),
    lower: bands.map(({ intervals }) => intervals[j][0]),
    upper: bands.map(({ intervals }) => intervals[j][1]),
  }));
  return {
    kind: "path",
    lambda: bands.map(({ lambda }) => lambda),
    curves: curves.filter(({ values }) => values.some((value) => value !== 0)),
  };
}

function run(data: RegressionData, settings: Settings, context: Context): Findings<VariationalDetails> {
  const { target, epsilon, regionCandidates } = settings;
  const problem = problemOf(data, settings);
  const { design, response } = problem;
  const hasBands = settings.bands || settings.lambdaGrid;
  const single = progressWithin(context, 0, hasBands ? SINGLE_FIT_SHARE : 1);
  const lambda = lambdaOf(problem, settings, progressWithin(single, 0, 0.2));
  const solution = solve(problem, penaltiesOf(problem, lambda, settings));
  single.progress(0.25);
  if (target === "penalized") checkSolution(solution, lambda, epsilon);
  const dependent = target === "true" ? dependentSets(design) : [];
  const level = levelOf(solution, settings, context.alpha);
  single.progress(0.3);
  const linearization =
    target === "penalized"
      ? linearize(solution, boundaryOf(solution, epsilon), progressWithin(single, 0.3, 0.5).progress)
      : undefined;
  const { effects, intercept } = linearization
    ? penalizedEstimates(linearization, level, settings, progressWithin(single, 0.5, 1))
    : trueEstimates(solution, level, settings, dependent.flat(), progressWithin(single, 0.3, 1));
  const path = hasBands ? bandsOf(problem, settings, progressWithin(context, SINGLE_FIT_SHARE, 1)) : undefined;
  const near = linearization && nearBoundary(linearization);
  const [lower, upper] = intercept.interval.map((end) => formatNumber(end, 5));
  const fitted = `${settings.penalty} at lambda ${formatNumber(lambda, 5)} selects ${solution.active.length} of ${design.p} variables`;
  const estimator = settings.nodewise?.lambda
    ? `${fitted}, debiased by the nodewise lasso`
    : "least squares with sandwich errors";
  return {
    target: TARGETS[target],
    guarantee: guaranteeOf(solution, settings),
    effects,
    warnings: [
      ...leftOutWarnings(design),
      ...dependenceWarnings(solution, dependent),
      ...unitWarnings(solution, settings),
      ...discreteResponseWarnings(data.y),
      ...wideWarnings(solution, settings),
      ...(linearization ? fitWarnings(linearization, settings) : []),
    ],
    details: {
      intercept,
      lambda,
      fit: originalUnits(design, solution.coefficients, response.center),
      selected: [...solution.active],
      gradient: Array.from(solution.gradient),
      degreesOfFreedom: level.df,
      ...(linearization && { map: settings.map, boundary: [...linearization.boundary], nearBoundary: near }),
      region:
        regionCandidates && confidenceRegion(solution, linearization?.boundary ?? [], regionCandidates, context.alpha),
      ...path,
    },
    summary: [
      near ? `${fitted}; ${near.length} near to entering or leaving` : estimator,
      ...(dependent.length > 0 ? [] : [`Intercept ${formatNumber(intercept.estimate, 5)}, in [${lower}, ${upper}].`]),
    ],
    figures: path?.bands.length ? [pathFigure(path.bands, data)] : undefined,
  };
}

/**
 * Asymptotic intervals for the population's penalised coefficients: what the lasso, elastic net, SCAD or MCP would give
 * with unlimited rows (Yin 2015). Every column gets one, selected or not, and no linear model is assumed.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, variationalIntervals({ lambda: 0.2, bands: true }));
 * ```
 */
export function variationalIntervals(options?: VariationalOptions): Method<RegressionData, VariationalDetails> {
  const settings = resolveSettings(options);
  return methodOf(
    NAME,
    (data, context) => withWorkspace(() => run(checkModelData(data, "regression"), settings, context)),
    unusedInIntervals(options),
  );
}
