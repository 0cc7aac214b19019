import { type Description, type Effect, formatNumber, type RegressionData } from "@selinf/core";
import { type OriginalFit, originalUnits, usedCount } from "@selinf/solvers";
import { describeErrors, type ErrorDetails } from "../error-model.js";
import { PARTIAL_TARGET } from "../lines.js";
import type { LassoConditioningOptions } from "./options.js";
import type { LassoSelection } from "./selector.js";
import { isWideTarget } from "./wide-target.js";

/** A penalised fit in the user's units. */
export interface PenalizedDetails extends OriginalFit {
  /** The chosen columns, ascending. */
  selected: number[];
  /** The sign of each, or 0 for an unpenalised one. */
  signs: number[];
  /** The penalty used. */
  lambda: number;
}

/** The `details` of a lasso result. */
export interface LassoDetails extends PenalizedDetails, ErrorDetails {
  /** After cross-validation: the candidates, largest first. */
  lambdaGrid?: number[];
  /** After cross-validation: the mean held-out squared error of each. */
  cvError?: number[];
  /** After cross-validation: the winner's position in `lambdaGrid`. */
  lambdaIndex?: number;
}

export const EVENTS = {
  model: "the selected variables",
  signs: "the selected variables and their signs",
  variable: "the selection of that variable",
  noisyData: "all that the selector saw",
} as const;

export function describeLasso(
  data: RegressionData,
  selection: LassoSelection,
  effects: readonly Effect[],
  { conditioning, target }: Required<LassoConditioningOptions>,
): Description<LassoDetails> {
  const { design, response, fit, lambda, lambdaFromSigma, search, selected } = selection;
  const advice = search
    ? "Give a known `sigma` if there is one."
    : 'Give `lambda` with a known `sigma` or "fullT" for an exact result.';
  const { guarantee, warnings, details, summary } = describeErrors(data, selection, effects, {
    steers: lambdaFromSigma,
    advice,
    withoutRemedies: search !== undefined,
  });
  const source = search ? `${search.folds.length}-fold cross-validation` : lambdaFromSigma ? "noise level" : "given";
  const fixedInAdvance = lambdaFromSigma
    ? []
    : [`${search ? "a grid" : "a lambda"} chosen without looking at the response`];
  if (search && search.best > 0 && search.best === search.lambdaGrid.length - 1) {
    const message = "The smallest lambda of the grid won. The inference holds, but a smaller one might predict better.";
    warnings.push({ code: "gridEnd", message });
  }
  const wide = isWideTarget(selection, { target });
  const sparse = wide ? ["a sparse linear mean", "each column well predicted by few others"] : [];
  const constrained = selection.allowedSigns ? ["signs that were allowed without looking at the response"] : [];
  return {
    target: wide
      ? "The coefficient of each selected variable, in a sparse linear model of all columns."
      : target === "full"
        ? "The least-squares coefficient of each selected variable, in the model of all columns."
        : PARTIAL_TARGET,
    guarantee: {
      ...guarantee,
      ...(wide && { accuracy: "heuristic" }),
      given: `${EVENTS[conditioning]}${search && conditioning !== "noisyData" ? ", and the winning lambda" : ""}`,
      assumptions: [...(guarantee.assumptions ?? []), ...sparse, ...fixedInAdvance, ...constrained],
    },
    warnings,
    summary: [
      `${selected.length} of ${usedCount(design)} variables selected; lambda ${formatNumber(lambda, 5)} (${source}); ${summary}`,
    ],
    details: {
      selected,
      signs: fit.signs,
      lambda,
      ...details,
      ...originalUnits(design, fit.coefficients, response.center),
      ...(search && { lambdaGrid: search.lambdaGrid, cvError: search.errors, lambdaIndex: search.best }),
    },
  };
}
