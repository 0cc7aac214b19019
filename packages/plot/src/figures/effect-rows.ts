import * as Plot from "@observablehq/plot";
import type { Effect } from "@selinf/core";
import type { PlotSettings } from "../options.js";
import { fitText, legible, MUTED, textWidth } from "../style.js";

/** Names may take this share of the width. */
const NAME_SHARE: number = 0.34;
/** Beyond this many rows they are set closer, and the axis is repeated on top. */
const FEW_ROWS: number = 30;

/** The layout of a figure with one row per effect; row i lies at y = i. */
export interface EffectRows {
  effects: Effect[];
  /** Says how many were left out, to follow the title. */
  note: string;
  many: boolean;
  plot: Plot.PlotOptions & { height: number };
  names: Plot.Markish;
}

export function logP({ logPValue, pValue }: Pick<Effect, "logPValue" | "pValue">): number | undefined {
  return logPValue ?? (pValue === undefined ? undefined : Math.log(pValue));
}

/** Says so in each row that has nothing to draw, which would otherwise pass for an effect beyond the axis. */
export function emptyRowMarks(effects: Effect[], isDrawn: (effect: Effect) => boolean, text: string): Plot.Markish {
  const rows = [...effects.keys()].filter((row) => !isDrawn(effects[row]));
  const style = { frameAnchor: "right", textAnchor: "end", dx: -4, fill: MUTED, fontStyle: "italic" } as const;
  return rows.length > 0 ? Plot.text(rows, { ...style, y: (row) => row, text: () => text }) : null;
}

/** All the effects, or the `maxEffects` with the smallest p-values, in their order. */
export function drawnEffects(all: Effect[], maxEffects: number): Effect[] {
  const ranked = all.length > maxEffects ? all.toSorted((a, b) => (logP(a) ?? 1) - (logP(b) ?? 1) || 0) : all;
  const chosen = new Set(ranked.slice(0, maxEffects));
  return all.filter((effect) => chosen.has(effect));
}

export function effectRows(
  all: Effect[],
  { maxEffects, width }: PlotSettings,
  nameOf: (effect: Effect) => string = ({ name }): string => name,
): EffectRows {
  const effects = drawnEffects(all, maxEffects);
  const which = all.some((effect) => logP(effect) !== undefined)
    ? `the ${maxEffects} smallest p-values`
    : `the first ${maxEffects}`;
  const labels = effects.map((effect) => fitText(nameOf(effect), width * NAME_SHARE));
  const many = effects.length > FEW_ROWS;
  const marginTop = many ? 28 : 8;
  return {
    effects,
    note: effects.length < all.length ? ` (${which} of ${all.length})` : "",
    many,
    plot: {
      height: effects.length * (many ? 20 : 32) + marginTop + 44,
      marginTop,
      marginLeft: 20 + labels.reduce((widest, label) => Math.max(widest, textWidth(label)), 0),
      y: { domain: [effects.length - 0.5, -0.5], axis: null },
    },
    names: Plot.text(labels, {
      y: (_, row) => row,
      text: (label) => label,
      title: (_, row) => legible(nameOf(effects[row])),
      frameAnchor: "left",
      textAnchor: "end",
      dx: -12,
    }),
  };
}
