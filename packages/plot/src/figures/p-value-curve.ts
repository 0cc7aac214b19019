import * as Plot from "@observablehq/plot";
import type { CurveFigure, Result } from "@selinf/core";
import type { Drawing } from "../frame.js";
import { ACCENT, DASHED, rangeOf } from "../style.js";

/** The p-value of each hypothesised effect. */
export function drawPValueCurve(result: Result, { parameters, pValues }: CurveFigure): Drawing {
  return {
    title: `${result.method}: the p-value of each effect size`,
    keys: [
      { label: "p-value", colour: ACCENT, line: "solid" },
      { label: `alpha = ${result.alpha}`, colour: "currentColor", line: "dashed" },
    ],
    plot: {
      height: 330,
      x: { domain: rangeOf(parameters), label: "hypothesised effect" },
      y: { domain: [0, 1], label: "p-value", grid: true },
      marks: [
        Plot.ruleY([result.alpha], { strokeDasharray: DASHED }),
        Plot.line(parameters, {
          x: parameters,
          y: pValues,
          stroke: ACCENT,
          strokeWidth: 2,
          marker: parameters.length <= 30,
        }),
      ],
    },
  };
}
