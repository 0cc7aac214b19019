import { givenOptions, type RegressionData, type SelectiveMethod, selective } from "@selinf/core";
import { lassoConditioning } from "./conditioning.js";
import type { LassoDetails } from "./describe.js";
import { type LassoOptions, lassoSchema } from "./options.js";
import { type LassoSelection, lassoSelector } from "./selector.js";

/**
 * P-values and intervals for the variables that the lasso or elastic net selects (Lee, Sun, Sun and Taylor 2016). They
 * are exact for a given `lambda` with a known `sigma` or `"fullT"`, and for any `lambda` with a known `sigma`.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, lasso({ lambda: 9, force: ["age"] }), { alpha: 0.1 });
 * ```
 */
export function lasso(options?: LassoOptions): SelectiveMethod<RegressionData, LassoSelection, LassoDetails> {
  const { conditioning, target, ...selecting }: LassoOptions = givenOptions(lassoSchema, options);
  return selective(lassoSelector(selecting), lassoConditioning({ conditioning, target }), { workspace: true });
}
