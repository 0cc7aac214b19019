import * as Plot from "@observablehq/plot";
import type { Result, SpectrumFigure } from "@selinf/core";
import type { Drawing, Key } from "../frame.js";
import { ACCENT, MUTED, rangeOf, tickLabel } from "../style.js";

/** The design's singular values, and what trimming leaves of them. */
export function drawSpectrum(result: Result, { values, threshold }: SpectrumFigure): Drawing {
  const ranks = values.map((_, at) => at + 1);
  const trimmed = threshold === undefined ? [] : values.map((value) => Math.min(value, threshold));
  const keys: Key[] = [{ label: "singular value", colour: MUTED, dot: "hollow" }];
  if (threshold !== undefined) keys.push({ label: "after trimming", colour: ACCENT, line: "solid" });
  return {
    title: `${result.method}: the spectrum of the design`,
    keys,
    plot: {
      height: 330,
      x: {
        domain: [0.5, values.length + 0.5],
        label: "rank",
        tickFormat: (rank) => (Number.isInteger(rank) ? tickLabel(rank) : ""),
      },
      y: { domain: [0, 1.04 * rangeOf([0, ...values])[1]], label: "singular value", grid: true },
      marks: [
        Plot.dot(values, { x: ranks, y: values, stroke: MUTED, r: values.length > 100 ? 2 : 3.5 }),
        Plot.line(trimmed, { x: ranks, y: trimmed, stroke: ACCENT, strokeWidth: 2 }),
      ],
    },
  };
}
