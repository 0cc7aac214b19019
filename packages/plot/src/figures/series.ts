import * as Plot from "@observablehq/plot";
import type { Result, SeriesFigure } from "@selinf/core";
import type { Drawing } from "../frame.js";
import type { PlotSettings } from "../options.js";
import { ACCENT, DASHED, fitText, MUTED, padded, rangeOf, textWidth } from "../style.js";

const TICK_SPACING: number = 110;
const NAME_WIDTH: number = 120;

/** A series with its changepoints: confirmed ones solid and named, the rest dashed. */
export function drawSeries(result: Result, figure: SeriesFigure, { width }: PlotSettings): Drawing {
  const { rows, values, labels, changepoints } = figure;
  const domain = rangeOf(rows);
  const between = ({ position }: { position: number }): number => position - 0.5;
  const confirmed = changepoints.filter((change) => change.confirmed).sort((a, b) => a.position - b.position);
  const pixelsPerRow = (width - 88) / (domain[1] - domain[0]);
  let freeFrom = Number.NEGATIVE_INFINITY;
  const named = confirmed.flatMap((change) => {
    const name = fitText(change.name, NAME_WIDTH);
    const [middle, half] = [between(change) * pixelsPerRow, textWidth(name) / 2];
    if (middle - half < freeFrom) return [];
    freeFrom = middle + half + 4;
    return [{ ...change, name }];
  });
  const stride = Math.max(1, Math.ceil((rows.length * TICK_SPACING) / width));
  const labelAt = new Map(rows.map((row, at) => [row, labels?.[at] ?? row]));
  const byLabel = {
    ticks: rows.filter((_, at) => at % stride === 0),
    tickFormat: (row: number): string => fitText(labelAt.get(row) ?? "", TICK_SPACING - 24),
  };
  return {
    title: `${result.method}: ${confirmed.length} of ${changepoints.length} changepoints confirmed`,
    keys: [
      { label: "confirmed", colour: ACCENT, line: "solid", dot: "diamond" },
      { label: "detected, not confirmed", colour: MUTED, line: "dashed" },
    ],
    plot: {
      height: 350,
      marginTop: 48,
      marginRight: 44,
      x: { domain, label: labels ? null : "observation", ...(labels && byLabel) },
      y: { domain: padded(rangeOf(values)), label: null, grid: true },
      marks: [
        Plot.line(rows, { x: rows, y: values, strokeWidth: rows.length > 500 ? 0.5 : 1.25, strokeOpacity: 0.8 }),
        Plot.ruleX(
          changepoints.filter((change) => !change.confirmed),
          { x: between, stroke: MUTED, strokeWidth: 1.5, strokeDasharray: DASHED },
        ),
        Plot.ruleX(confirmed, { x: between, stroke: ACCENT, strokeWidth: 2, className: "confirmed" }),
        Plot.dot(confirmed, { x: between, frameAnchor: "top", symbol: "diamond", r: 4, fill: ACCENT }),
        Plot.text(named, { x: between, text: "name", frameAnchor: "top", dy: -22 }),
      ],
    },
  };
}
