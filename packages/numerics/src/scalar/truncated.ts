import { InputError } from "../errors.js";
import type { Interval } from "./intervals.js";
import { checkLaw, type Law, type Tails, tailsFromOdds } from "./law.js";
import { type Shape, shapeOf } from "./shape.js";

/**
 * The tails at x of a law restricted to a region (sorted disjoint intervals). Each has a relative error near 1e-13,
 * also where the region's probability underflows. x may lie in a gap of the region or outside it.
 *
 * @example
 * ```ts
 * truncatedTails({ family: "normal", sd: 1 }, [[40, Infinity]], 40.1).sf; // 0.0182
 * ```
 */
export function truncatedTails(law: Law, region: readonly Interval[], x: number): Tails {
  checkTruncation(law, region, x);
  return tailsFromOdds(truncatedOdds(shapeOf(law), splitRegion(region, x)));
}

/** Throws unless the law is valid, the region is a set of positive length within its support, and x is a number. */
export function checkTruncation(law: Law, region: readonly Interval[], x: number): void {
  checkLaw(law);
  if (typeof x !== "number" || Number.isNaN(x)) throw new InputError("nonFinite", `\`x\` is ${x}, not a number.`, "x");
  if (!checkOrder(region)) throw regionError("it is empty or of length zero");
  if ((law.family === "chi" || law.family === "f") && region[0][0] < 0)
    throw regionError(`it starts at ${region[0][0]}, but the ${law.family} law takes no negative values`);
}

/** Throws unless the intervals are sorted and disjoint. Says whether any has length. */
export function checkOrder(region: readonly Interval[]): boolean {
  let previous = -Infinity;
  let hasLength = false;
  for (const [lower, upper] of region) {
    if (!(lower <= upper)) throw regionError(`[${lower}, ${upper}] is no interval: give two numbers, the lower first`);
    if (lower < previous) throw regionError(`its intervals overlap or are unsorted at ${lower}: use \`unionOf\``);
    previous = upper;
    hasLength ||= lower < upper;
  }
  return hasLength;
}

export function regionError(cause: string): InputError {
  return new InputError("invalidRegion", `The region cannot be used: ${cause}.`, "region");
}

/** The ends (lower, upper, lower, …) of the parts of a region on either side of a point. */
export interface SplitRegion {
  below: number[];
  above: number[];
}

/** Cuts a region at x. */
export function splitRegion(region: readonly Interval[], x: number): SplitRegion {
  const below: number[] = [];
  const above: number[] = [];
  for (const [lower, upper] of region) {
    if (lower < Math.min(upper, x)) below.push(lower, Math.min(upper, x));
    if (Math.max(lower, x) < upper) above.push(Math.max(lower, x), upper);
  }
  return { below, above };
}

/** log(mass above / mass below). */
export function truncatedOdds(shape: Shape, { below, above }: SplitRegion): number {
  if (below.length === 0) return Infinity;
  if (above.length === 0) return -Infinity;
  weigh(shape, below);
  const { top, mass } = weighed;
  weigh(shape, above);
  return logRatioFromHigher(shape, top, weighed.top) + Math.log(weighed.mass) - Math.log(mass);
}

/** The output of `weigh`, kept here because root searches call it millions of times. */
const weighed = { top: Number.NaN, mass: Number.NaN };

/** A ratio is accurate when it is taken from the point of higher density. */
function logRatioFromHigher(shape: Shape, a: number, b: number): number {
  if (a === b) return 0;
  const ratio = shape.logRatio(a, b);
  return ratio <= 0 ? ratio : -shape.logRatio(b, a);
}

/** Finds the point of highest density in some intervals, and their mass over the density there. */
function weigh(shape: Shape, ends: number[]): void {
  const { cuts } = shape;
  let top = Number.NaN;
  let mass = 0;
  for (let i = 0, cut = 0; i < ends.length; i += 2) {
    for (let lower = ends[i]; lower < ends[i + 1]; ) {
      while (cut < cuts.length && cuts[cut] <= lower) cut++;
      const upper = cut < cuts.length ? Math.min(cuts[cut], ends[i + 1]) : ends[i + 1];
      const falls = shape.falls(lower, upper);
      const anchor = falls ? lower : upper;
      const piece = shape.scaledMass(anchor, falls ? upper : lower);
      if (mass === 0) top = anchor;
      const rise = logRatioFromHigher(shape, top, anchor);
      if (rise > 0) {
        top = anchor;
        mass = piece + mass * Math.exp(-rise);
      } else mass += rise === 0 ? piece : piece * Math.exp(rise);
      lower = upper;
    }
  }
  weighed.top = top;
  weighed.mass = mass;
}
