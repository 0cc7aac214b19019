import { givenOptions, type RegressionData, type SelectiveMethod, selective } from "@selinf/core";
import { type SqrtLassoEffect, sqrtLassoConditioning } from "./conditioning.js";
import type { SqrtLassoDetails } from "./describe.js";
import { type SqrtLassoOptions, sqrtLassoSchema } from "./options.js";
import { type SqrtLassoSelection, sqrtLassoSelector } from "./selector.js";

/**
 * Exact p-values after the square-root lasso when sigma is unknown, also with more columns than rows (Tian, Loftus and
 * Taylor 2018). It assumes that the selected variables hold all the signal.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, sqrtLasso({ intervalType: "exact" }));
 * ```
 */
export function sqrtLasso(
  options?: SqrtLassoOptions,
): SelectiveMethod<RegressionData, SqrtLassoSelection, SqrtLassoDetails, SqrtLassoEffect> {
  const { intervalType, fdr, testGroups, residualDraws, ...selecting }: SqrtLassoOptions = givenOptions(
    sqrtLassoSchema,
    options,
  );
  return selective(
    sqrtLassoSelector(selecting),
    sqrtLassoConditioning({ intervalType, fdr, testGroups, residualDraws }),
    { workspace: true },
  );
}
