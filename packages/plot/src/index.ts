/**
 * Draws results as figures, and writes them as reports.
 *
 * @packageDocumentation
 */
export type { PlotOptions } from "./options.js";
export { figureKinds, plotResult } from "./plot-result.js";
export { type ReportOptions, renderReport } from "./render-report.js";
export { renderSvg } from "./render-svg.js";
