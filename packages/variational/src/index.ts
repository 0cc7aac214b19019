/**
 * Intervals for the population coefficients of penalised regression.
 *
 * @packageDocumentation
 */
export type { BandPoint } from "./bands.js";
export type { InterceptDetails } from "./effects.js";
export type { VariationalMap, VariationalOptions } from "./options.js";
export { plugin } from "./plugin.js";
export type { ConfidenceRegion } from "./region.js";
export { type VariationalDetails, variationalIntervals } from "./variational-intervals.js";
