import {
  type Context,
  progressWithin,
  type RegressionData,
  resolveOptions,
  type Selector,
  type SurvivalData,
} from "@selinf/core";
import { allocate, type DenseMatrix } from "@selinf/numerics";
import {
  checkModelData,
  checkResponse,
  type Design,
  fitPenalized,
  noiseLambda,
  type PenalizedFit,
  type PenalizedModel,
  penalizedDesign,
  penaltiesAt,
} from "@selinf/solvers";
import {
  type CoxSelectorOptions,
  coxSelectorSchema,
  type LogisticSelectorOptions,
  logisticSelectorSchema,
  type PoissonSelectorOptions,
  poissonSelectorSchema,
} from "./options.js";
import {
  COX_FIELDS,
  coxSample,
  LOGISTIC_FIELDS,
  logisticSample,
  POISSON_FIELDS,
  poissonSample,
  type Sample,
  withTrialWeights,
} from "./samples.js";
import { drawScoreNoise, noisyLikelihood, requireModelVariance, type ScoreNoise } from "./score-noise.js";

/** What the logistic, Poisson or Cox lasso chose. */
export interface LikelihoodSelection {
  /** Which model it was. */
  readonly family: "logistic" | "poisson" | "cox";
  /** The chosen columns, ascending. */
  readonly selected: number[];
  /** The sign of each, or 0 for an unpenalised one. */
  readonly signs: number[];
  /** The centred and scaled predictors. */
  readonly design: Design;
  /** The likelihood on that design. */
  readonly model: PenalizedModel;
  /** The penalised fit. */
  readonly fit: PenalizedFit;
  /** The penalty used. */
  readonly lambda: number;
  /** Whether lambda is the level of pure noise. */
  readonly lambdaFromNoise: boolean;
  /** lambda times each column's weight. */
  readonly penalties: Float64Array;
  /** The number of events, or of rows with the rarer outcome. */
  readonly events: number;
  /** How the rows were sampled. Default: independently, with equal weights. */
  readonly sample?: Sample;
  /** With `selectionShare`: the noise in the likelihood that gave `fit`. `model` has none. */
  readonly carving?: ScoreNoise;
}

/** The score's size when no penalised column matters. It sees the response only through the null model's residual variance. */
function nullLambda(
  design: Design,
  model: PenalizedModel,
  sample: Sample,
  weights: Float64Array,
  context: Context,
): number {
  const { residual } = fitPenalized(
    model,
    weights.map((weight) => (weight > 0 ? Infinity : 0)),
    undefined,
    () => context.progress(0),
  ).point;
  // A row's residual is w e. Its variance grows as w where the weights are counts, and as w² where they are sampling weights.
  const variance = sample.weights.reduce((sum, weight, i): number => {
    const squares = (residual[i] / weight) ** 2 / (sample.trials?.[i] ?? 1) + (sample.scatter?.[i] ?? 0);
    return sum + squares * weight * (sample.units ? weight : 1);
  }, 0);
  const level = noiseLambda(design, context.random, { weights, progress: context.progress });
  return (level * Math.sqrt(design.n * variance)) / model.likelihood.count;
}

/** The prepared columns without the roots of the weights, which a likelihood applies by itself. */
function unweighted({ x, rowWeights }: Design): DenseMatrix {
  if (!rowWeights) return x;
  const data = allocate(x.data.length);
  for (let at = 0; at < data.length; at += x.rows)
    for (let i = 0; i < x.rows; i++) data[at + i] = x.data[at + i] / rowWeights.roots[i];
  return { ...x, data };
}

function select(
  family: LikelihoodSelection["family"],
  data: RegressionData | SurvivalData,
  sampleOn: (design: Design) => Sample,
  settings: LogisticSelectorOptions,
  context: Context,
): LikelihoodSelection {
  const { design, weights } = penalizedDesign(data, settings);
  const sample = sampleOn(design);
  const { likelihood, events } = sample;
  const model = {
    x: unweighted(design),
    likelihood,
    intercept: family !== "cox" && design.intercept,
    names: data.names,
  };
  const { selectionShare: share } = settings;
  if (share !== undefined) requireModelVariance(sample);
  const lambda =
    settings.lambda ??
    nullLambda(design, model, sample, weights, progressWithin(context, 0, 0.4)) / Math.sqrt(share ?? 1);
  const penalties = penaltiesAt(lambda, weights);
  const real = fitPenalized(model, penalties, undefined, progressWithin(context, 0.4, 0.9).progress);
  const { variances } = real.point;
  const carving =
    share === undefined
      ? undefined
      : drawScoreNoise({ family, design }, data, variances as Float64Array, share, context);
  const fit = carving
    ? fitPenalized(
        { ...model, likelihood: noisyLikelihood(likelihood, carving.noise) },
        penalties,
        real,
        progressWithin(context, 0.9, 1).progress,
      )
    : real;
  const signs = fit.active.map((j) => (weights[j] > 0 ? Math.sign(fit.coefficients[j]) : 0));
  const lambdaFromNoise = settings.lambda === undefined;
  return {
    family,
    selected: fit.active,
    signs,
    design,
    model,
    fit,
    lambda,
    lambdaFromNoise,
    penalties,
    events,
    sample,
    carving,
  };
}

/** The selecting half of {@link logisticLasso}. */
export function logisticLassoSelector(
  options?: LogisticSelectorOptions,
): Selector<RegressionData, LikelihoodSelection> {
  const settings = resolveOptions(logisticSelectorSchema, options);
  return {
    name: "logisticLasso",
    select(input: RegressionData, context: Context): LikelihoodSelection {
      const data = checkModelData(input, "regression", LOGISTIC_FIELDS);
      // Checked before any rows are left out, so that the error names the user's row.
      if (!data.trials) checkResponse("binomial", data.y);
      return select(
        "logistic",
        withTrialWeights(data),
        (design) => logisticSample(data, design, settings.robust),
        settings,
        context,
      );
    },
  };
}

/** The selecting half of {@link poissonLasso}. */
export function poissonLassoSelector(options?: PoissonSelectorOptions): Selector<RegressionData, LikelihoodSelection> {
  const settings = resolveOptions(poissonSelectorSchema, options);
  return {
    name: "poissonLasso",
    select(input: RegressionData, context: Context): LikelihoodSelection {
      const data = checkModelData(input, "regression", POISSON_FIELDS);
      checkResponse("poisson", data.y);
      return select("poisson", data, (design) => poissonSample(data, design, settings.robust), settings, context);
    },
  };
}

/** The selecting half of {@link coxLasso}. */
export function coxLassoSelector(options?: CoxSelectorOptions): Selector<SurvivalData, LikelihoodSelection> {
  const settings = resolveOptions(coxSelectorSchema, options);
  return {
    name: "coxLasso",
    select(input: SurvivalData, context: Context): LikelihoodSelection {
      const data = checkModelData(input, "survival", COX_FIELDS);
      return select(
        "cox",
        data,
        (design) => coxSample(data, design, settings.ties, settings.robust),
        settings,
        context,
      );
    },
  };
}
