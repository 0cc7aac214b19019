import {
  type CarvedEffect,
  givenOptions,
  type RegressionData,
  type SelectiveMethod,
  type SurvivalData,
  selective,
} from "@selinf/core";
import { likelihoodConditioning } from "./conditioning.js";
import type { HazardRatioEffect, LikelihoodDetails, OddsRatioEffect, RateRatioEffect } from "./describe.js";
import {
  type CoxLassoOptions,
  coxSchema,
  type LogisticLassoOptions,
  logisticSchema,
  type PoissonLassoOptions,
  poissonSchema,
} from "./options.js";
import {
  coxLassoSelector,
  type LikelihoodSelection,
  logisticLassoSelector,
  poissonLassoSelector,
} from "./selectors.js";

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
): SelectiveMethod<RegressionData, LikelihoodSelection, LikelihoodDetails, OddsRatioEffect & Partial<CarvedEffect>> {
  const { estimator, ...selecting }: LogisticLassoOptions = givenOptions(logisticSchema, options);
  return selective(logisticLassoSelector(selecting), likelihoodConditioning({ estimator }), { workspace: true });
}

/**
 * Asymptotic p-values, intervals and rate ratios for the variables that the Poisson lasso selects. The response is a
 * count, and the data's `offset` the logarithm of its exposure. By default the errors allow for overdispersion.
 *
 * @example
 * ```ts
 * infer({ x, y, offset: years.map(Math.log), names }, poissonLasso());
 * ```
 */
export function poissonLasso(
  options?: PoissonLassoOptions,
): SelectiveMethod<RegressionData, LikelihoodSelection, LikelihoodDetails, RateRatioEffect & Partial<CarvedEffect>> {
  const { estimator, ...selecting }: PoissonLassoOptions = givenOptions(poissonSchema, options);
  return selective(poissonLassoSelector(selecting), likelihoodConditioning({ estimator }), { workspace: true });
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
): SelectiveMethod<SurvivalData, LikelihoodSelection, LikelihoodDetails, HazardRatioEffect & Partial<CarvedEffect>> {
  const { estimator, ...selecting }: CoxLassoOptions = givenOptions(coxSchema, options);
  return selective(coxLassoSelector(selecting), likelihoodConditioning({ estimator }), { workspace: true });
}
