import type { Result } from "@selinf/core";
import { serialize, someDocument } from "./markup.js";
import type { PlotOptions } from "./options.js";
import { plotResult } from "./plot-result.js";

/** A file has no page to take colours from. Programs that ignore this style draw black on nothing. */
const STYLE: string =
  ":root{color:#1a1a1a;background:#fff}@media screen and (prefers-color-scheme:dark){:root{color:#e8e8e8;background:#16181c}}";

/**
 * Draws a result as the text of a standalone SVG file. It works without a browser.
 *
 * @example
 * ```ts
 * writeFileSync("figure.svg", await renderSvg(result, { width: 600 }));
 * ```
 */
export async function renderSvg(result: Result, options: PlotOptions = {}): Promise<string> {
  const svg = plotResult(result, { ...options, document: await someDocument(options.document) });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  svg.querySelector("style")?.append(STYLE);
  return `${serialize(svg)}\n`;
}
