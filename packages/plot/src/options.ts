import { type FigureOptions, figureOptions, resolveOptions } from "@selinf/core";

/** What to draw, and where. */
export interface PlotOptions extends FigureOptions {
  /** Makes the elements. Default: the page's. */
  document?: Document;
}

/** The options with their defaults filled in. */
export type PlotSettings = Pick<FigureOptions, "kind" | "effect"> & Required<Omit<FigureOptions, "kind" | "effect">>;

export function plotSettings(options: FigureOptions): PlotSettings {
  return resolveOptions(figureOptions, options) as PlotSettings;
}
