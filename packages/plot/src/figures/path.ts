import * as Plot from "@observablehq/plot";
import type { PathFigure, Result } from "@selinf/core";
import type { Drawing } from "../frame.js";
import type { PlotSettings } from "../options.js";
import { ACCENT, fitText, level, MUTED, padded, rangeOf, textWidth, tickLabel } from "../style.js";
import { MIXED_UNITS } from "./effect-scale.js";

/** `step` is the number of its column's units that a curve is given for. */
type Curve = PathFigure["curves"][number] & { step?: number };

/** Only the largest curves get a name and a band: more would hide each other. */
const MOST_NAMED: number = 12;
const AREA_HEIGHT: number = 330;
const LABEL_HEIGHT: number = 14;

/** Moves ascending positions apart until they are `gap` from each other, staying below `top`. */
function spread(positions: number[], gap: number, top: number): number[] {
  const placed = [...positions];
  for (let at = 1; at < placed.length; at++) placed[at] = Math.max(placed[at], placed[at - 1] + gap);
  for (let at = placed.length - 1; at >= 0; at--)
    placed[at] = Math.min(placed[at], (placed[at + 1] ?? top + gap) - gap);
  return placed;
}

/** A curve's precision in its own units: the width of its band where the curve is largest. 0 if that is unknown. */
function bandWidth({ values, lower = [], upper = [] }: Curve): number {
  const peak = values.reduce((best, value, at) => (Math.abs(value) > Math.abs(values[best]) ? at : best), 0);
  const width = upper[peak] - lower[peak];
  return Number.isFinite(width) ? width : 0;
}

/** A curve that its column's units would flatten is given per 10, 100, … units. A factor's level has no such units. */
function inLikeUnits(curves: Curve[]): Curve[] {
  const widths = curves.map(bandWidth);
  const widest = rangeOf([0, ...widths])[1];
  return curves.map((curve, at) => {
    const step = 10 ** Math.floor(Math.log10((10 / MIXED_UNITS) * (widest / widths[at])));
    if (widths[at] === 0 || step < 10 || curve.name.includes(": ")) return curve;
    const scaled = (values: number[] = []): number[] => values.map((value) => value * step);
    const { name, values, lower, upper } = curve;
    return { name, step, values: scaled(values), lower: scaled(lower), upper: scaled(upper) };
  });
}

/** Coefficients against the penalty, which falls from left to right; each curve is named at its end. */
export function drawPath(result: Result, figure: PathFigure, { width, axis }: PlotSettings): Drawing {
  const { lambda } = figure;
  const curves: Curve[] = axis === "auto" ? inLikeUnits(figure.curves) : figure.curves;
  const size = ({ values }: Curve): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const ranked = curves.toSorted((a, b) => size(b) - size(a));
  const [smallest, largest] = rangeOf(lambda);
  const end = Math.max(0, lambda.indexOf(smallest));
  const named = ranked.slice(0, MOST_NAMED).sort((a, b) => a.values[end] - b.values[end]);
  const banded = named.filter(({ lower, upper }) => lower && upper);
  const [least, greatest] = rangeOf([0, ...curves.flatMap(({ values }) => values)]);
  const near = (value: number): boolean => value >= 2 * least - greatest && value <= 2 * greatest - least;
  const domain = padded(
    rangeOf([least, greatest, ...banded.flatMap(({ lower = [], upper = [] }) => [...lower, ...upper].filter(near))]),
  );
  const clamped = (values: number[] = []): number[] =>
    values.map((value) => Math.min(domain[1], Math.max(domain[0], value)));
  const labels = named.map(({ name, step }) => `${fitText(name, width / 4)}${step ? `, per ${tickLabel(step)}` : ""}`);
  const ends = named.map(({ values }) => values[end]);
  const heights = spread(ends, ((domain[1] - domain[0]) * LABEL_HEIGHT) / AREA_HEIGHT, domain[1]);
  const line = (values: number[], stroke: string, strokeWidth: number): Plot.Markish =>
    Plot.line(lambda, { x: lambda, y: values, stroke, strokeWidth, marker: lambda.length === 1 });
  const logarithmic = smallest > 0 && largest > 10 * smallest;
  const powers = Array.from(
    { length: logarithmic ? Math.floor(Math.log10(largest)) - Math.ceil(Math.log10(smallest)) + 1 : 0 },
    (_, at) => Number(`1e${Math.ceil(Math.log10(smallest)) + at}`),
  );
  const ticks =
    powers.length > 2
      ? powers
      : [(powers[0] ?? 1) / 10, ...powers]
          .flatMap((power) => [power, 2 * power, 5 * power])
          .filter((tick) => tick >= smallest && tick <= largest);
  return {
    title: `${result.method}: coefficient path${curves.length > MOST_NAMED ? ` (the ${MOST_NAMED} largest of ${curves.length} are named)` : ""}`,
    keys: [
      { label: "coefficient", colour: ACCENT, line: "solid" },
      ...(banded.length > 0 ? [{ label: `${level(result.alpha)} band`, colour: ACCENT, line: "band" } as const] : []),
    ],
    plot: {
      height: AREA_HEIGHT + 72,
      marginRight: 36 + Math.max(0, ...labels.map(textWidth)),
      x: {
        domain: [largest, smallest],
        label: "lambda",
        ...(logarithmic && { type: "log", ticks, tickFormat: tickLabel }),
      },
      y: { domain, label: "coefficient", grid: true },
      marks: [
        Plot.ruleY([0], { strokeOpacity: 0.6 }),
        ranked.slice(MOST_NAMED).map(({ values }) => line(values, MUTED, 0.5)),
        banded.map(({ lower, upper }) =>
          Plot.areaY(lambda, { x: lambda, y1: clamped(lower), y2: clamped(upper), fill: ACCENT, fillOpacity: 0.14 }),
        ),
        named.map(({ values }) => line(values, ACCENT, 1.75)),
        // A leader from each curve's end to its name, which may have been moved aside.
        (_index, { y }, _values, { width: full, marginRight }, { document }): SVGElement => {
          const leaders = document.createElementNS("http://www.w3.org/2000/svg", "path");
          const left = full - marginRight;
          leaders.setAttribute(
            "d",
            ends.map((value, at) => `M${left + 2},${y?.(value)}L${left + 22},${y?.(heights[at])}`).join(""),
          );
          leaders.setAttribute("stroke", MUTED);
          return leaders;
        },
        Plot.text(labels, { y: heights, frameAnchor: "right", textAnchor: "start", dx: 26 }),
      ],
    },
  };
}
