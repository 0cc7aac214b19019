import {
  type Context,
  checkData,
  type RegressionData,
  resolveOptions,
  type Selector,
  type SurvivalData,
} from "@selinf/core";
import { dot } from "@selinf/numerics";
import {
  coxLikelihood,
  type Design,
  fitPenalized,
  glmLikelihood,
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
} from "./options.js";

/** What the logistic or Cox lasso chose. */
export interface LikelihoodSelection {
  /** Which of the two it was. */
  readonly family: "logistic" | "cox";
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
}

/** The score's size when no penalised column matters. It sees the response only through the null model's residual variance. */
function nullLambda(design: Design, model: PenalizedModel, weights: Float64Array, context: Context): number {
  const { residual } = fitPenalized(
    model,
    weights.map((weight) => (weight > 0 ? Infinity : 0)),
  ).point;
  const level = noiseLambda(design, context.random, { weights, progress: context.progress });
  return (level * Math.sqrt(design.n * dot(residual, residual))) / model.likelihood.count;
}

function select(
  data: RegressionData | SurvivalData,
  {
    likelihood,
    intercept,
    family,
    events,
  }: Pick<PenalizedModel, "likelihood" | "intercept"> & Pick<LikelihoodSelection, "family" | "events">,
  settings: LogisticSelectorOptions,
  context: Context,
): LikelihoodSelection {
  const { design, weights } = penalizedDesign(data, settings);
  const model = { x: design.x, likelihood, intercept, names: data.names };
  const lambda = settings.lambda ?? nullLambda(design, model, weights, context);
  const penalties = penaltiesAt(lambda, weights);
  const fit = fitPenalized(model, penalties);
  const signs = fit.active.map((j) => (weights[j] > 0 ? Math.sign(fit.coefficients[j]) : 0));
  const lambdaFromNoise = settings.lambda === undefined;
  return { family, selected: fit.active, signs, design, model, fit, lambda, lambdaFromNoise, penalties, events };
}

function countOnes(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The selecting half of {@link logisticLasso}. */
export function logisticLassoSelector(
  options?: LogisticSelectorOptions,
): Selector<RegressionData, LikelihoodSelection> {
  const settings = resolveOptions(logisticSelectorSchema, options);
  return {
    name: "logisticLasso",
    select(input: RegressionData, context: Context): LikelihoodSelection {
      const data = checkData(input, "regression", []);
      const likelihood = glmLikelihood("binomial", data.y, data.offset);
      const events = Math.min(countOnes(data.y), data.y.length - countOnes(data.y));
      return select(data, { family: "logistic", likelihood, intercept: settings.intercept, events }, settings, context);
    },
  };
}

/** The selecting half of {@link coxLasso}. */
export function coxLassoSelector(options?: CoxSelectorOptions): Selector<SurvivalData, LikelihoodSelection> {
  const settings = resolveOptions(coxSelectorSchema, options);
  return {
    name: "coxLasso",
    select(input: SurvivalData, context: Context): LikelihoodSelection {
      const data = checkData(input, "survival", []);
      const likelihood = coxLikelihood(data, settings.ties);
      return select(
        data,
        { family: "cox", likelihood, intercept: false, events: countOnes(data.status) },
        settings,
        context,
      );
    },
  };
}
