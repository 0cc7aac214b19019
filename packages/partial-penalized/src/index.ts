/**
 * Tests of linear hypotheses in high-dimensional generalised linear models, with their power.
 *
 * @packageDocumentation
 */
export type { FitDetails, PartialPenalizedDetails } from "./describe.js";
export type { PartialPenalizedOptions, PowerOptions } from "./options.js";
export type { OrdinaryTest } from "./ordinary.js";
export { partialPenalizedTest } from "./partial-penalized-test.js";
export { plugin } from "./plugin.js";
export { type PlanOptions, type PowerAnalysis, planTest } from "./power.js";
export type { ChiSquareTest, HypothesisTests } from "./statistics.js";
