/**
 * Exact inference after the lasso, stepwise paths and screening, and its asymptotic form for logistic and Cox models.
 *
 * @packageDocumentation
 */
export type { NoiseDetails } from "./describe-noise.js";
export { lassoConditioning } from "./lasso/conditioning.js";
export type { LassoDetails, PenalizedDetails } from "./lasso/describe.js";
export { lasso } from "./lasso/lasso.js";
export type { LassoConditioningOptions, LassoOptions, LassoSelectorOptions } from "./lasso/options.js";
export { type LambdaSearch, type LassoSelection, lassoSelector } from "./lasso/selector.js";
export type { GaussianSelection } from "./lines.js";
export { plugin } from "./plugin.js";
