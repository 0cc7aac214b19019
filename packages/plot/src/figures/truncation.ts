import * as Plot from "@observablehq/plot";
import { type Effect, InputError, type Interval, type Law, type Result } from "@selinf/core";
import { complement, intersect, lawQuantile, logDensity, support } from "@selinf/numerics";
import type { Drawing, Key } from "../frame.js";
import type { PlotSettings } from "../options.js";
import { ACCENT, DASHED, legible, MUTED, padded, rangeOf } from "../style.js";
import { type Carved, drawCarved, isCarved } from "./carved.js";
import { curves, observedMarks, STRIP } from "./densities.js";

/** The window leaves this much of the null law out on each side. */
const HIDDEN_TAIL: number = 0.002;

type Truncated = Effect & { region: Interval[]; observed: number; law: Law };

export function isTruncated(effect: Effect): effect is Truncated | Carved {
  return isCarved(effect) || (effect.region !== undefined && effect.observed !== undefined && effect.law !== undefined);
}

function chooseEffect(effects: Effect[], wanted: string | number | undefined): Truncated | Carved {
  const found =
    wanted === undefined
      ? effects.find(isTruncated)
      : (effects.find(({ name }) => name === String(wanted)) ??
        (typeof wanted === "number" ? effects[wanted] : undefined));
  if (found && isTruncated(found)) return found;
  const names = effects
    .filter(isTruncated)
    .slice(0, 20)
    .map(({ name }) => legible(name));
  const message = `No \`effect\` "${legible(wanted ?? "")}" has a truncation set. These have: ${names.join(", ")}.`;
  throw new InputError("unknownEffect", message, "effect");
}

/** One effect's truncation set under its null density, before and after selection. */
export function drawTruncation(result: Result, settings: PlotSettings): Drawing {
  const effect = chooseEffect(result.effects, settings.effect);
  if (isCarved(effect)) return drawCarved(effect);
  const { law, observed, region, searched } = effect;
  // With an estimated variance the set lies on the estimate's axis, and the conditional law is no truncated t.
  const rescaled = law.family === "t" && effect.statistic !== observed;
  const unit = rescaled ? (effect.standardError ?? 1) : 1;
  const [low, high] = [HIDDEN_TAIL, 1 - HIDDEN_TAIL].map((share) => unit * lawQuantile(law, share));
  const margin = (high - low) / 4;
  const [least, greatest] = padded(rangeOf([low, high, observed - margin, observed + margin]));
  const window: [number, number] = [Math.max(least, support(law)[0][0]), greatest];
  const pieces = intersect(region, [window]);
  const logHeight = (x: number): number => logDensity(law, x / unit);
  const poleBelow = law.family === "f" && law.df1 < 2 ? window[1] / 100 : Number.NEGATIVE_INFINITY;
  const unsearched = searched ? intersect(complement([searched]), [window]) : [];
  const strip = {
    x1: ([lower]: Interval): number => lower,
    x2: ([, upper]: Interval): number => upper,
    y1: STRIP[0],
    y2: STRIP[1],
  };
  const keys: (Key | false)[] = [
    { label: "null density", colour: MUTED, line: "dashed" },
    !rescaled && { label: "given the selection", colour: ACCENT, line: "band" },
    { label: "truncation set", colour: ACCENT, line: "solid" },
    unsearched.length > 0 && { label: "not searched", colour: MUTED, line: "band" },
  ];
  return {
    title: `${effect.name}: the values that give the same selection`,
    keys: keys.filter((key) => key !== false),
    plot: {
      height: 320,
      x: { domain: window, label: effect.estimate === observed ? "estimate" : "statistic" },
      y: { domain: [STRIP[0] - 0.02, 1.1], ticks: [0, 0.5, 1], label: "density, relative to its peak" },
      marks: [
        rescaled
          ? null
          : curves(pieces, logHeight, poleBelow).map((curve) => [
              Plot.areaY(curve, { x: "0", y: "1", fill: ACCENT, fillOpacity: 0.25 }),
              Plot.line(curve, { stroke: ACCENT, strokeWidth: 1 }),
            ]),
        Plot.line(curves([window], logHeight, poleBelow)[0], { stroke: MUTED, strokeDasharray: DASHED }),
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        Plot.rect(unsearched, { ...strip, fill: MUTED, fillOpacity: 0.25 }),
        Plot.rect(pieces, { ...strip, fill: ACCENT, stroke: ACCENT, className: "region" }),
        observedMarks(observed, window),
      ],
    },
  };
}
