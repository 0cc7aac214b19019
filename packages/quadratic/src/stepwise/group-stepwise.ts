import { givenOptions, type RegressionData, type SelectiveMethod, selective } from "@selinf/core";
import type { GroupEffect } from "../group-tests.js";
import { type GroupStepwiseDetails, groupStepwiseConditioning } from "./conditioning.js";
import { type GroupStepwiseOptions, refuseSequentialStop, stepwiseSchema } from "./options.js";
import { type GroupStepwiseSelection, groupStepwiseSelector } from "./selector.js";

/**
 * Tests the groups or factors that forward stepwise regression selects by AIC, BIC or RIC (Loftus and Taylor 2015): by
 * truncated chi tests with lower bounds when `sigma` is given, and by truncated F tests when it is not.
 *
 * @example
 * ```ts
 * infer({ x, y, groups: ["age", "race", "race", "smoke"] }, groupStepwise({ sizePenalty: "bic" }));
 * ```
 */
export function groupStepwise(
  options?: GroupStepwiseOptions,
): SelectiveMethod<RegressionData, GroupStepwiseSelection, GroupStepwiseDetails, GroupEffect> {
  const { mode, ...selecting }: GroupStepwiseOptions = givenOptions(stepwiseSchema, options);
  if (mode === "sequential") selecting.stopAfter ??= 0;
  refuseSequentialStop(mode, selecting.stopAfter ?? 0);
  return selective(groupStepwiseSelector(selecting), groupStepwiseConditioning({ mode }), { workspace: true });
}
