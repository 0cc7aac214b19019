import * as Plot from "@observablehq/plot";
import { type Effect, formatNumber, InputError, type Interval, type Law, type Result } from "@selinf/core";
import { complement, intersect, lawQuantile, logDensity, support } from "@selinf/numerics";
import type { Drawing, Key } from "../frame.js";
import type { PlotSettings } from "../options.js";
import { ACCENT, DASHED, legible, MUTED, padded, rangeOf } from "../style.js";

const POINTS: number = 200;
/** The window leaves this much of the null law out on each side. */
const HIDDEN_TAIL: number = 0.002;
/** The strip below the axis where the set is drawn, on the densities' scale. */
const STRIP: [number, number] = [-0.09, -0.03];

type Truncated = Effect & { region: Interval[]; observed: number; law: Law };

export function isTruncated(effect: Effect): effect is Truncated {
  return effect.region !== undefined && effect.observed !== undefined && effect.law !== undefined;
}

function chooseEffect(effects: Effect[], wanted: string | number | undefined): Truncated {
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

/** Midpoints, which avoid a pole at 0, crowded towards the ends, where a truncated density falls fastest. */
function grid([lower, upper]: Interval): number[] {
  return Array.from(
    { length: POINTS },
    (_, at) => lower + (upper - lower) * Math.sin((Math.PI * (at + 0.5)) / (2 * POINTS)) ** 2,
  );
}

/** Density curves scaled to a common peak of 1, in logarithms so that a set far in the tail still shows. */
function curves(pieces: Interval[], logHeight: (x: number) => number, poleBelow: number): [number, number][][] {
  const logs = pieces.map((piece) => grid(piece).map((x): [number, number] => [x, logHeight(x)]));
  const clear = logs.flat().filter(([x]) => x >= poleBelow);
  const peak = (clear.length > 0 ? clear : logs.flat()).reduce(
    (most, [, log]) => Math.max(most, log),
    Number.NEGATIVE_INFINITY,
  );
  return logs.map((curve) => curve.map(([x, log]) => [x, Math.min(1, Math.exp(log - peak))]));
}

/** One effect's truncation set under its null density, before and after selection. */
export function drawTruncation(result: Result, settings: PlotSettings): Drawing {
  const effect = chooseEffect(result.effects, settings.effect);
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
  const onRight = observed > (window[0] + window[1]) / 2;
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
        Plot.ruleX([observed], { y1: STRIP[0], y2: 1.1 }),
        Plot.text([`observed ${formatNumber(observed)}`], {
          x: observed,
          y: 1.07,
          dx: onRight ? -6 : 6,
          textAnchor: onRight ? "end" : "start",
        }),
      ],
    },
  };
}
