/**
 * Empirical Bayes point estimates of many means at once, in a list or a two-way table.
 *
 * @packageDocumentation
 */
export type { MeansEstimator, ShrinkMeansOptions } from "./means/options.js";
export { type ShrinkMeansDetails, type ShrunkenMean, shrinkMeans } from "./means/shrink-means.js";
export { plugin } from "./plugin.js";
export type { ShrinkTableOptions, TableEstimator } from "./table/options.js";
export { type ShrinkTableDetails, type ShrunkenCell, shrinkTable } from "./table/shrink-table.js";
