/**
 * Dense linear algebra, the lasso solver, probability laws, sets of intervals, root finding and seeded random numbers.
 *
 * @packageDocumentation
 */
export { ConvergenceError, InputError } from "./errors.js";
export * from "./lasso/index.js";
export * from "./linear/index.js";
export * from "./scalar/index.js";
