import { givenOptions, type SelectiveMethod, selective } from "@selinf/core";
import type { ClusteredEstimates } from "../estimates.js";
import { type WinnersDetails, winnersConditioning } from "./conditioning.js";
import { type WinnersOptions, winnersSchema } from "./options.js";
import { type WinnersSelection, winnersSelector } from "./selector.js";

/**
 * Picks the best of several normal estimates, correlated or not, and says how good each winner really is: with an
 * estimate, an interval and a p-value that allow for its having won (Andrews, Kitagawa and McCloskey 2024).
 *
 * @example
 * ```ts
 * infer({ estimates: [0.3, 2.9, 2.1], standardErrors: [1, 1, 1] }, winners());
 * ```
 */
export function winners(
  options?: WinnersOptions,
): SelectiveMethod<ClusteredEstimates, WinnersSelection, WinnersDetails> {
  const { count, best, rankBy, ...conditioning }: WinnersOptions = givenOptions(winnersSchema, options);
  return selective(winnersSelector({ count, best, rankBy }), winnersConditioning(conditioning));
}
