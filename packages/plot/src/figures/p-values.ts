import * as Plot from "@observablehq/plot";
import type { Effect, Result } from "@selinf/core";
import type { Drawing, Key } from "../frame.js";
import type { PlotSettings } from "../options.js";
import { ACCENT, DASHED, MUTED, rangeOf } from "../style.js";
import { effectRows, emptyRowMarks, logP } from "./effect-rows.js";

/** The axis ends at 1e-12, lest one tiny p-value crowd the rest against 1. */
const MOST_DECADES: number = 12;

/** Each effect's p-value beside the naive one, on a log scale: for tests that give no interval. */
export function drawPValues(result: Result, settings: PlotSettings): Drawing {
  const { effects, note, plot, names } = effectRows(result.effects, settings);
  const decades = (pick: (effect: Effect) => number | undefined): [number, number][] =>
    effects.flatMap((effect, row) => {
      const log = pick(effect);
      return log === undefined ? [] : [[-log / Math.LN10, row]];
    });
  const isAdjusted = effects.some(({ adjustedPValue }) => adjustedPValue !== undefined);
  const valid = decades((effect) => logP(isAdjusted ? { pValue: effect.adjustedPValue } : effect));
  const naive = decades((effect) => logP(effect.naive ?? (isAdjusted ? effect : {})));
  const cutoff = -Math.log10(result.alpha);
  const reached = [...valid, ...naive].map(([x]) => Math.min(x, MOST_DECADES));
  const edge = Math.ceil(rangeOf([0, cutoff + 0.5, ...reached])[1]);
  const x = ([value]: [number, number]): number => Math.min(value, edge);
  const y = ([, row]: [number, number]): number => row;
  const step = Math.ceil((edge * 70) / (settings.width - (plot.marginLeft ?? 0)));
  const ticks = Array.from({ length: Math.floor(edge / step) + 1 }, (_, at) => at * step);
  const keys: (Key | false)[] = [
    { label: isAdjusted ? "adjusted p-value" : "p-value", colour: ACCENT, dot: "filled" },
    naive.length > 0 && { label: "naive p-value", colour: MUTED, dot: "hollow" },
    { label: `alpha = ${result.alpha}`, colour: "currentColor", line: "dashed" },
  ];
  return {
    title: `${result.method}: p-values${note}`,
    keys: keys.filter((key) => key !== false),
    plot: {
      ...plot,
      x: {
        domain: [0, edge],
        label: "p-value",
        grid: true,
        ticks,
        tickFormat: (power) => (power < 4 ? String(Number(`1e-${power}`)) : `1e−${power}`),
      },
      marks: [
        names,
        emptyRowMarks(effects, (effect) => (logP(effect) ?? effect.adjustedPValue) !== undefined, "no p-value"),
        Plot.gridY(effects.map((_, row) => row)),
        Plot.ruleX([cutoff], { strokeDasharray: DASHED }),
        Plot.dot(naive, { x, y, r: 5.5, stroke: MUTED }),
        Plot.dot(valid, { x, y, r: 3.5, fill: ACCENT }),
        [[naive, MUTED] as const, [valid, ACCENT] as const].map(([points, fill]) =>
          Plot.dot(
            points.filter(([value]) => value > edge),
            { x, y, dx: 12, symbol: "triangle", rotate: 90, r: 3.5, fill },
          ),
        ),
      ],
    },
  };
}
