/**
 * Intervals for the population coefficients of penalised regression.
 *
 * @packageDocumentation
 */
export type { BandPoint } from "./limits/bands.js";
export type { ConfidenceRegion } from "./limits/region.js";
export type { VariationalMap, VariationalOptions } from "./options.js";
export { plugin } from "./plugin.js";
export type { InterceptDetails } from "./report/effects.js";
export { type VariationalDetails, variationalIntervals } from "./variational-intervals.js";
