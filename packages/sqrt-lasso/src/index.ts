/**
 * Inference after the square-root lasso, which needs no estimate of the noise level.
 *
 * @packageDocumentation
 */
export { type SqrtLassoEffect, sqrtLassoConditioning } from "./conditioning.js";
export type { SqrtLassoDetails } from "./describe.js";
export type { GroupTest, ResidualTest } from "./diagnostics.js";
export type { GaussianApproximation } from "./gaussian.js";
export type { SqrtLassoConditioningOptions, SqrtLassoOptions, SqrtLassoSelectorOptions } from "./options.js";
export { plugin } from "./plugin.js";
export { type SqrtLassoSelection, sqrtLassoSelector } from "./selector.js";
export type { SigmaEstimates } from "./sigma.js";
export { sqrtLasso } from "./sqrt-lasso.js";
