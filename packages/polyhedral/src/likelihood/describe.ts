import {
  type CarvingDetails,
  type Description,
  type Effect,
  formatNumber,
  type Interval,
  nameOf,
  type Warning,
} from "@selinf/core";
import {
  binomialDispersionWarnings,
  describeRobust,
  leftOutWarnings,
  originalUnits,
  poissonDispersionWarnings,
  ratioColumns,
  ratioFields,
  separationWarning,
  usedCount,
} from "@selinf/solvers";
import type { PenalizedDetails } from "../lasso/describe.js";
import type { ModelEstimates } from "./estimates.js";
import type { LikelihoodSelection } from "./selectors.js";

/** The `details` of a logistic or Cox lasso result. A Cox model's `intercept` is 0. */
export interface LikelihoodDetails extends PenalizedDetails, Partial<CarvingDetails> {
  /** The log likelihood, or log partial likelihood, of the penalised fit. */
  logLikelihood: number;
  /** The estimator that was used, which is `"oneStep"` under separation. */
  estimator?: "refit" | "oneStep";
  /** With robust errors: the number of clusters, subjects or rows. */
  clusterCount?: number;
}

/** What {@link logisticLasso} adds to each effect. */
export interface OddsRatioEffect {
  /** exp(estimate): the odds are multiplied by this per unit of the column. */
  oddsRatio: number;
  /** exp of the interval's ends. */
  oddsRatioInterval: Interval;
}

/** What {@link poissonLasso} adds to each effect. */
export interface RateRatioEffect {
  /** exp(estimate): the expected count is multiplied by this per unit of the column. */
  rateRatio: number;
  /** exp of the interval's ends. */
  rateRatioInterval: Interval;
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
    ratio: "odds",
    model: "logistic",
    events: "rows with the rarer outcome",
    units: "independent rows",
    further: [],
  },
  poisson: {
    ratio: "rate",
    model: "Poisson",
    events: "rows with a count above 0",
    units: "independent Poisson counts",
    further: [],
  },
  cox: {
    ratio: "hazard",
    model: "Cox",
    events: "events",
    units: "independent subjects",
    further: ["censoring that is independent given the columns"],
  },
} as const;

/** With fewer events per coefficient, the normal approximation to a likelihood is poor. */
const FEW_EVENTS = 5;

function warningsOf(selection: LikelihoodSelection, { separated, point, values }: ModelEstimates): Warning[] {
  const { design, selected, events, family, sample } = selection;
  const warnings = leftOutWarnings(design);
  const { residual, variances } = point;
  warnings.push(...(sample?.warnings ?? []));
  if (sample && variances && !sample.units && family !== "cox") {
    const check = family === "poisson" ? poissonDispersionWarnings : binomialDispersionWarnings;
    const advice = selection.carving ? "Only `robust` allows for that, and it cannot be carved." : "Use `robust`.";
    warnings.push(...check({ residual, variances }, values.length, advice, sample));
  }
  if (events < FEW_EVENTS * selected.length) {
    const message = `There are only ${formatNumber(events)} ${WORDS[family].events} for ${selected.length} selected variables, so the normal approximation may be poor. Raise \`lambda\`.`;
    warnings.push({ code: "fewEvents", message });
  }
  if (separated.length > 0) {
    const others = "The other effects are one-step estimates, which stay somewhat shrunken.";
    warnings.push(separationWarning(design, separated, separated.length < selected.length ? others : ""));
  }
  return warnings;
}

export function describeLikelihood(
  selection: LikelihoodSelection,
  estimates: ModelEstimates,
  effects: Effect[],
): Description<LikelihoodDetails> {
  const { family, design, fit, selected, signs, lambda, lambdaFromNoise, sample } = selection;
  const { ratio, model, units, further } = WORDS[family];
  const { coefficients, intercept } = originalUnits(design, fit.coefficients, fit.intercept);
  const fixedInAdvance = lambdaFromNoise ? [] : ["a lambda chosen without looking at the response"];
  const { estimator, separated } = estimates;
  const weakEffects = estimator === "oneStep" ? ["effects so weak that one step undoes the lasso's shrinkage"] : [];
  const robust = sample?.units && describeRobust(sample.units, effects);
  const unproved = separated.length > 0 || (robust && (sample?.dependent || robust.accuracy === "heuristic"));
  const sampling = robust
    ? [...robust.assumptions, "scores whose covariance is about proportional to the information"]
    : [units, ...(sample?.weights.some((weight) => weight !== 1) ? ["weights that count identical rows"] : [])];
  return {
    target: `The log ${ratio} ratio of each selected variable, in the ${model} model of the selected variables.`,
    guarantee: {
      accuracy: unproved ? "heuristic" : "asymptotic",
      assumptions: [
        ...sampling,
        ...further,
        `a ${model} model that holds with few variables`,
        ...weakEffects,
        ...fixedInAdvance,
      ],
    },
    warnings: [...warningsOf(selection, estimates), ...(robust?.warnings ?? [])],
    untested: separated.map((j) => ({ position: selected.indexOf(j), effect: { name: nameOf(design, j), index: j } })),
    summary: [
      `${selected.length} of ${usedCount(design)} variables selected; lambda ${formatNumber(lambda, 5)} (${lambdaFromNoise ? "noise level" : "given"})${robust ? `; ${robust.summary}` : ""}`,
    ],
    extras: effects.map((effect) => ratioFields(ratio, effect)),
    extraColumns: ratioColumns(ratio),
    details: {
      selected,
      signs,
      lambda,
      coefficients,
      intercept: family === "cox" ? 0 : intercept,
      logLikelihood: fit.point.logLikelihood,
      estimator,
      clusterCount: sample?.units?.count,
    },
  };
}
