import * as Plot from "@observablehq/plot";
import { formatNumber, type Interval } from "@selinf/core";

const POINTS: number = 200;
/** The strip below the axis where the set is drawn, on the densities' scale. */
export const STRIP: [number, number] = [-0.09, -0.03];

/** Midpoints, which avoid a pole at 0, crowded towards the ends, where a truncated density falls fastest. */
function grid([lower, upper]: Interval): number[] {
  return Array.from(
    { length: POINTS },
    (_, at) => lower + (upper - lower) * Math.sin((Math.PI * (at + 0.5)) / (2 * POINTS)) ** 2,
  );
}

/** Density curves scaled to a common peak of 1, in logarithms so that a set far in the tail still shows. */
export function curves(
  pieces: Interval[],
  logHeight: (x: number) => number,
  poleBelow: number = -Infinity,
): [number, number][][] {
  const logs = pieces.map((piece) => grid(piece).map((x): [number, number] => [x, logHeight(x)]));
  const clear = logs.flat().filter(([x]) => x >= poleBelow);
  const peak = (clear.length > 0 ? clear : logs.flat()).reduce(
    (most, [, log]) => Math.max(most, log),
    Number.NEGATIVE_INFINITY,
  );
  return logs.map((curve) => curve.map(([x, log]) => [x, Math.min(1, Math.exp(log - peak))]));
}

/** A labelled line at the observed value. */
export function observedMarks(observed: number, window: Interval): Plot.Markish {
  const onRight = observed > (window[0] + window[1]) / 2;
  return [
    Plot.ruleX([observed], { y1: STRIP[0], y2: 1.1 }),
    Plot.text([`observed ${formatNumber(observed)}`], {
      x: observed,
      y: 1.07,
      dx: onRight ? -6 : 6,
      textAnchor: onRight ? "end" : "start",
    }),
  ];
}
