import {
  type CarvedEffect,
  givenOptions,
  matrixSize,
  type RegressionData,
  type SelectiveMethod,
  selective,
} from "@selinf/core";
import { carvedIfAsked } from "../carve-linear.js";
import { conditioningOf } from "./conditioning.js";
import type { LassoDetails } from "./describe.js";
import { conditioningSettings, type LassoOptions, lassoSchema } from "./options.js";
import { type LassoSelection, lassoSelector } from "./selector.js";

/** Beyond this many columns, the regions of a carved cross-validation are slow, and so narrow that they add little. */
const MAX_FOLLOWED_COLUMNS = 50;

/**
 * P-values and intervals for the variables that the lasso or elastic net selects (Lee, Sun, Sun and Taylor 2016). They
 * are exact for a given `lambda` with a known `sigma` or `"fullT"`, and for any `lambda` with a known `sigma`.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, lasso({ lambda: 9, force: ["age"] }), { alpha: 0.1 });
 * ```
 */
export function lasso(
  options?: LassoOptions,
): SelectiveMethod<RegressionData, LassoSelection, LassoDetails, Partial<CarvedEffect>> {
  const given: LassoOptions = givenOptions(lassoSchema, options);
  const carved = given.selectionShare !== undefined;
  return carvedIfAsked(given, ({ conditioning, target, ...selecting }, noisyData) => {
    const slow = selecting.lambda === "cv" && noisyData && matrixSize(noisyData.x).columns > MAX_FOLLOWED_COLUMNS;
    const settings = conditioningSettings(
      { conditioning: conditioning ?? (slow ? "noisyData" : undefined), target },
      carved,
    );
    return selective(lassoSelector(selecting), conditioningOf(settings), { workspace: true });
  });
}
