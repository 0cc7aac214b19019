/**
 * Dense linear algebra, probability laws, sets of intervals, root finding and seeded random numbers.
 *
 * @packageDocumentation
 */
export { ConvergenceError, InputError } from "./errors.js";
export * from "./linear/index.js";
export * from "./scalar/index.js";
