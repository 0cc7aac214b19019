import * as Plot from "@observablehq/plot";
import { type CarvedEffect, type Effect, formatNumber } from "@selinf/core";
import { intersect, logDensity, logSumExp, normalLogCdf } from "@selinf/numerics";
import type { Drawing } from "../frame.js";
import { ACCENT, DASHED, MUTED, padded, rangeOf } from "../style.js";
import { curves, observedMarks, STRIP } from "./densities.js";

/** The window reaches this many standard errors from the null value, and half as many from the estimate. */
const REACH: number = 3;
/** A piece narrower than this share of the noise acts as a point. */
const NARROW: number = 1e-6;

export type Carved = Effect & CarvedEffect & { observed: number };

export function isCarved(effect: Effect): effect is Carved {
  return "noisyRegion" in effect && "carvedLaw" in effect && effect.observed !== undefined;
}

/** The log of the chance that the noisy copy of the estimate t lands in the region; for a point, of its density there. */
function logWeight({ noisyRegion, carvedLaw: { noiseSd } }: Carved, t: number): number {
  return logSumExp(
    noisyRegion.map(([lower, upper]): number => {
      const [from, to] = [(lower - t) / noiseSd, (upper - t) / noiseSd];
      if (to - from < NARROW) return (-from * from) / 2 + (noisyRegion.length > 1 ? Math.log(to - from) : 0);
      // Lower tails keep their digits, so a piece above t is mirrored.
      const [near, far] = (from > 0 ? [-from, -to] : [to, from]).map((z) => (z === -Infinity ? z : normalLogCdf(z)));
      return near + Math.log(-Math.expm1(far - near));
    }),
  );
}

/** How a selection on a noisy copy weighs each value of one estimate, under its null density before and after. */
export function drawCarved(effect: Carved): Drawing {
  const { observed, noisyEstimate, noisyRegion, carvedLaw, law, standardError = carvedLaw.sd } = effect;
  const { mean = 0, df } = carvedLaw;
  const reach = REACH * standardError;
  const window = padded(
    rangeOf([mean - reach, mean + reach, observed - reach / 2, observed + reach / 2, noisyEstimate]),
  );
  const logNull = (t: number): number =>
    logDensity(law?.family === "t" ? law : { family: "normal", sd: 1 }, (t - mean) / standardError);
  const curve = (logHeight: (t: number) => number): [number, number][] => curves([window], logHeight)[0];
  // With an estimated variance the conditional law is not the null density times the weight.
  const given = df === undefined ? curve((t) => logNull(t) + logWeight(effect, t)) : undefined;
  const pieces = intersect(noisyRegion, [window]);
  return {
    title: `${effect.name}: the chance of the same selection at each value`,
    keys: [
      { label: "null density", colour: MUTED, line: "dashed" },
      { label: "weight of the selection", colour: ACCENT, line: "solid" },
      ...(given ? [{ label: "given the selection", colour: ACCENT, line: "band" } as const] : []),
    ],
    plot: {
      height: 320,
      x: { domain: window, label: "estimate" },
      y: { domain: [STRIP[0] - 0.02, 1.1], ticks: [0, 0.5, 1], label: "density and weight, relative to their peaks" },
      marks: [
        given ? Plot.areaY(given, { x: "0", y: "1", fill: ACCENT, fillOpacity: 0.25 }) : null,
        Plot.line(curve(logNull), { stroke: MUTED, strokeDasharray: DASHED }),
        Plot.line(
          curve((t) => logWeight(effect, t)),
          { stroke: ACCENT, strokeWidth: 2.5, className: "weight" },
        ),
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        Plot.rect(pieces, { x1: "0", x2: "1", y1: STRIP[0], y2: STRIP[1], fill: MUTED, fillOpacity: 0.3 }),
        Plot.dot([noisyEstimate], { x: noisyEstimate, y: (STRIP[0] + STRIP[1]) / 2, r: 3, fill: "currentColor" }),
        Plot.text([`noisy copy ${formatNumber(noisyEstimate)}${pieces.length > 0 ? ", in its region" : ""}`], {
          x:
            Math.min(noisyEstimate, observed) > mean
              ? Math.min(noisyEstimate, observed)
              : Math.max(noisyEstimate, observed),
          y: (STRIP[0] + STRIP[1]) / 2,
          ...(Math.min(noisyEstimate, observed) > mean
            ? { dx: -8, textAnchor: "end" }
            : { dx: 8, textAnchor: "start" }),
        }),
        observedMarks(observed, window),
      ],
    },
  };
}
