import { givenOptions, type RegressionData, type SelectiveMethod, type SurvivalData, selective } from "@selinf/core";
import { likelihoodConditioning } from "./conditioning.js";
import type { HazardRatioEffect, LikelihoodDetails, OddsRatioEffect } from "./describe.js";
import { type CoxLassoOptions, coxSchema, type LogisticLassoOptions, logisticSchema } from "./options.js";
import { coxLassoSelector, type LikelihoodSelection, logisticLassoSelector } from "./selectors.js";

/**
 * Asymptotic p-values, intervals and odds ratios for the variables that the logistic lasso selects (Taylor and
 * Tibshirani 2018). The response is 0 or 1.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, logisticLasso({ force: ["age"] }));
 * ```
 */
export function logisticLasso(
  options?: LogisticLassoOptions,
): SelectiveMethod<RegressionData, LikelihoodSelection, LikelihoodDetails, OddsRatioEffect> {
  const { estimator, ...selecting }: LogisticLassoOptions = givenOptions(logisticSchema, options);
  return selective(logisticLassoSelector(selecting), likelihoodConditioning({ estimator }));
}

/**
 * Asymptotic p-values, intervals and hazard ratios for the variables that the Cox lasso selects (Taylor and Tibshirani
 * 2018). Rows may be (start, time] periods of one subject.
 *
 * @example
 * ```ts
 * infer({ x, time, status, names }, coxLasso({ lambda: 0.05 }));
 * ```
 */
export function coxLasso(
  options?: CoxLassoOptions,
): SelectiveMethod<SurvivalData, LikelihoodSelection, LikelihoodDetails, HazardRatioEffect> {
  const { estimator, ...selecting }: CoxLassoOptions = givenOptions(coxSchema, options);
  return selective(coxLassoSelector(selecting), likelihoodConditioning({ estimator }));
}
