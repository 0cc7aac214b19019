import * as Plot from "@observablehq/plot";
import { describeSample, type Sample } from "@selinf/core";
import { FONT_SIZE, fitText, legible, textWidth, tickLabel } from "./style.js";

const SVG: string = "http://www.w3.org/2000/svg";
const LINE_HEIGHT: number = 18;
const SWATCH_WIDTH: number = 24;
const INSET: number = 8;

/** One entry of a legend. */
export interface Key {
  label: string;
  colour: string;
  line?: "solid" | "dashed" | "band";
  dot?: "filled" | "hollow" | "diamond";
}

/** A figure before its title and legend are placed. `plot.height` leaves them out. */
export interface Drawing {
  title: string;
  keys: Key[];
  plot: Plot.PlotOptions & { height: number };
}

function append(parent: Element, tag: string, attributes: Record<string, string | number>, text?: string): Element {
  const element = parent.ownerDocument.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function drawKey(parent: Element, { label, colour, line, dot }: Key, x: number, y: number, room: number): void {
  const key = append(parent, "g", { transform: `translate(${x},${y})`, stroke: colour });
  const middle = SWATCH_WIDTH / 2;
  if (line === "band")
    append(key, "rect", { y: -5, width: SWATCH_WIDTH, height: 10, fill: colour, "fill-opacity": 0.25, stroke: "none" });
  else if (line)
    append(key, "line", {
      x2: SWATCH_WIDTH,
      "stroke-width": 2,
      "stroke-dasharray": line === "dashed" ? "4 3" : "none",
    });
  if (dot === "diamond") append(key, "path", { d: `M${middle},-6l3.5,6l-3.5,6l-3.5,-6z`, fill: colour });
  else if (dot)
    append(key, "circle", { cx: middle, r: 3.5, fill: dot === "filled" ? colour : "none", "stroke-width": 1.5 });
  append(key, "text", { x: SWATCH_WIDTH + 6, y: 4, stroke: "none" }, fitText(label, room));
}

/** Places the keys left to right, wrapping at the figure's edge. */
function flow(keys: Key[], width: number): { key: Key; x: number; line: number }[] {
  let [x, line] = [INSET, 0];
  return keys.map((key) => {
    const needed = SWATCH_WIDTH + 16 + textWidth(key.label);
    if (x > INSET && x + needed > width) [x, line] = [INSET, line + 1];
    x += needed;
    return { key, x: x - needed, line };
  });
}

/** The response and the rows: on one line, or on two where one would be cut. */
function sampleLines(sample: Sample | undefined, room: number): string[] {
  if (!sample) return [];
  const whole = describeSample(sample);
  if (sample.response === undefined || textWidth(whole) <= room) return [whole];
  return [fitText(`response ${sample.response}`, room), describeSample({ ...sample, response: undefined })];
}

/** Draws a figure with its title, sample and legend inside the one SVG element, so that they are saved with it. */
export function frame(
  { title, keys, plot }: Drawing,
  sample: Sample | undefined,
  width: number,
  document: Document,
): SVGSVGElement {
  const placed = flow(keys, width);
  const subtitle = sampleLines(sample, width - 2 * INSET);
  const keysLine = 2 + subtitle.length;
  const heading = LINE_HEIGHT * (keysLine + (placed.at(-1)?.line ?? -1)) + INSET;
  const marginTop = heading + (plot.marginTop ?? 14);
  const axis = { tickFormat: tickLabel, labelArrow: "none" } as const;
  const svg = Plot.plot({
    marginLeft: 76,
    marginRight: 24,
    marginBottom: 44,
    ...plot,
    x: plot.x && { ...axis, labelAnchor: "center", labelOffset: 38, ...plot.x },
    y: plot.y && { ...axis, labelAnchor: "center", ...plot.y },
    document,
    width,
    marginTop,
    height: plot.height + heading,
    className: "selinf-figure",
  }) as SVGSVGElement;
  svg.setAttribute("font-size", String(FONT_SIZE));
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", legible(title));
  // The figure is one image; Plot's labels on its groups are not valid without a role.
  for (const group of Array.from(svg.querySelectorAll("g[aria-label]"))) {
    group.setAttribute("data-mark", group.getAttribute("aria-label") ?? "");
    group.removeAttribute("aria-label");
  }
  const top = append(svg, "g", { "text-anchor": "start", "data-mark": "heading" });
  append(top, "text", { x: INSET, y: LINE_HEIGHT, "font-weight": "bold" }, fitText(title, (width - 2 * INSET) * 0.95));
  for (const [line, text] of subtitle.entries())
    append(top, "text", { x: INSET, y: LINE_HEIGHT * (line + 2) }, legible(text));
  for (const { key, x, line } of placed)
    drawKey(top, key, x, LINE_HEIGHT * (line + keysLine), width - x - SWATCH_WIDTH - 6);
  return svg;
}
