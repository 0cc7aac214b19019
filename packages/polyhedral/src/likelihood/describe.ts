import {
  ConvergenceError,
  type Description,
  type Effect,
  formatNumber,
  InputError,
  type Interval,
  type Warning,
} from "@selinf/core";
import { selectColumns } from "@selinf/numerics";
import { fitPenalized, gather, originalUnits } from "@selinf/solvers";
import type { PenalizedDetails } from "../lasso/describe.js";
import type { LikelihoodSelection } from "./selectors.js";

/** The `details` of a logistic or Cox lasso result. A Cox model's `intercept` is 0. */
export interface LikelihoodDetails extends PenalizedDetails {
  /** The log likelihood, or log partial likelihood, of the penalised fit. */
  logLikelihood: number;
}

/** What {@link logisticLasso} adds to each effect. */
export interface OddsRatioEffect {
  /** exp(estimate): the odds are multiplied by this per unit of the column. */
  oddsRatio: number;
  /** exp of the interval's ends. */
  oddsRatioInterval: Interval;
}

/** What {@link coxLasso} adds to each effect. */
export interface HazardRatioEffect {
  /** exp(estimate): the hazard is multiplied by this per unit of the column. */
  hazardRatio: number;
  /** exp of the interval's ends. */
  hazardRatioInterval: Interval;
}

const WORDS = {
  logistic: {
    field: "oddsRatio",
    ratio: "odds ratio",
    model: "logistic",
    events: "rows with the rarer outcome",
    sample: ["independent rows"],
  },
  cox: {
    field: "hazardRatio",
    ratio: "hazard ratio",
    model: "Cox",
    events: "events",
    sample: ["independent subjects", "censoring that is independent given the columns"],
  },
} as const;

/** With fewer events per coefficient, the normal approximation to a likelihood is poor. */
const FEW_EVENTS = 5;

/** The penalty keeps the fit finite even where the selected model's own coefficients are not. */
function isSeparated({ model, fit, selected }: LikelihoodSelection): boolean {
  const refitted = { ...model, x: selectColumns(model.x, selected) };
  try {
    fitPenalized(refitted, new Float64Array(selected.length), {
      ...fit,
      coefficients: gather(fit.coefficients, selected),
    });
    return false;
  } catch (error) {
    if (error instanceof ConvergenceError || (error instanceof InputError && error.code === "separation")) return true;
    throw error;
  }
}

function warningsOf(selection: LikelihoodSelection): Warning[] {
  const { selected, events, family } = selection;
  const warnings: Warning[] = [];
  if (events < FEW_EVENTS * selected.length) {
    const message = `There are only ${events} ${WORDS[family].events} for ${selected.length} selected variables, so the normal approximation may be poor. Raise \`lambda\`.`;
    warnings.push({ code: "fewEvents", message });
  }
  if (selected.length > 0 && isSeparated(selection)) {
    const message =
      "Without the penalty, the selected model has no finite fit (separation), so the estimates and intervals are not reliable.";
    warnings.push({ code: "separation", message });
  }
  return warnings;
}

export function describeLikelihood(selection: LikelihoodSelection, effects: Effect[]): Description<LikelihoodDetails> {
  const { family, design, fit, selected, signs, lambda, lambdaFromNoise } = selection;
  const { field, ratio, model, sample } = WORDS[family];
  const { coefficients, intercept } = originalUnits(design, fit.coefficients, fit.intercept);
  const fixedInAdvance = lambdaFromNoise ? [] : ["a lambda chosen without looking at the response"];
  return {
    target: `The log ${ratio} of each selected variable, in the ${model} model of the selected variables.`,
    guarantee: {
      accuracy: "asymptotic",
      assumptions: [...sample, `a ${model} model that holds with few variables`, ...fixedInAdvance],
    },
    warnings: warningsOf(selection),
    summary: [
      `${selected.length} of ${design.p} variables selected; lambda ${formatNumber(lambda, 5)} (${lambdaFromNoise ? "noise level" : "given"})`,
    ],
    extras: effects.map(({ estimate = 0, interval }) => ({
      [field]: Math.exp(estimate),
      [`${field}Interval`]: interval?.map(Math.exp),
    })),
    extraColumns: [
      { field, label: ratio },
      { field: `${field}Interval`, label: "its interval" },
    ],
    details: {
      selected,
      signs,
      lambda,
      coefficients,
      intercept: family === "cox" ? 0 : intercept,
      logLikelihood: fit.point.logLikelihood,
    },
  };
}
