import {
  InputError,
  type Interval,
  lawTails,
  pivotLimit,
  type Tails,
  truncatedLimit,
  truncatedTails,
} from "@selinf/numerics";
import { requireTwoSided } from "./context.js";
import type { Context, Slice } from "./contracts.js";
import { sidedPValue, waldInference } from "./p-values.js";
import type { Effect } from "./result.js";
import { show } from "./show.js";

/** What a slice needs in order to be tested on any region. */
export type Statistic = Pick<Slice<unknown>, "observed" | "law" | "pivot" | "standardError">;

function nullValue({ law }: Statistic): number {
  return (law.family === "normal" ? law.mean : law.family === "chi" ? law.tilt : 0) ?? 0;
}

/** The statistic's natural unit. */
export function unitOf({ law, standardError, pivot }: Statistic): number {
  if (law.family === "normal") return law.sd;
  if (law.family === "chi") return law.scale ?? 1;
  return pivot ? (standardError ?? 1) : 1;
}

export function nullTails(slice: Statistic, region: Interval[]): Tails {
  return slice.pivot ? slice.pivot(nullValue(slice), region) : truncatedTails(slice.law, region, slice.observed);
}

/** Whether the law has a parameter that a confidence limit can be about. */
export function hasLimits({ law, pivot }: Statistic): boolean {
  return pivot !== undefined || law.family === "normal" || law.family === "chi";
}

/** The parameter at which the statistic's upper tail equals `tail`. */
export function limitAt(slice: Statistic, region: Interval[], tail: number): number {
  const { pivot, law, observed } = slice;
  if (!pivot) return truncatedLimit(law, region, observed, tail);
  return pivotLimit((parameter: number): Tails => pivot.call(slice, parameter, region), observed, unitOf(slice), tail);
}

/** Whether the statistic lies on an outer end of its region, where one tail is empty. */
export function isTied({ observed }: Statistic, region: Interval[]): boolean {
  return observed === region[0]?.[0] || observed === region[region.length - 1]?.[1];
}

function checkSlice(slice: Slice<unknown>): void {
  const { name, observed, region } = slice;
  if (!region.some(([lower, upper]) => lower <= observed && observed <= upper)) {
    throw new InputError(
      "outsideRegion",
      `The statistic of ${show(name)}, ${observed}, lies outside its own region, so the conditioning does not describe what the selector did.`,
    );
  }
  if (isTied(slice, region) && !slice.allowTie) {
    throw new InputError(
      "tie",
      `The selection of ${show(name)} rests on an exact tie, so it has no p-value. Look for duplicated columns or heavily rounded data.`,
    );
  }
}

function sidedEffect(slice: Slice<unknown>, tails: Tails, context: Context): Partial<Effect> {
  const { law, observed } = slice;
  const df = law.family === "t" ? law.df : undefined;
  const naive = waldInference(observed, unitOf(slice), context, { df, nullValue: nullValue(slice) });
  const { pValue, logPValue, interval, statistic } = naive;
  const test = { statistic, ...sidedPValue(tails, context.alternative), pLess: tails.cdf, pGreater: tails.sf };
  if (hasLimits(slice)) {
    return { estimate: observed, standardError: naive.standardError, ...test, naive: { pValue, logPValue, interval } };
  }
  // A t statistic with no pivot: its standard error, if any, takes it to the estimate's axis.
  const { standardError } = slice;
  if (standardError === undefined) return { ...test, naive: { pValue, logPValue } };
  const scaled: Interval = [interval[0] * standardError, interval[1] * standardError];
  return { estimate: observed * standardError, standardError, ...test, naive: { pValue, logPValue, interval: scaled } };
}

function unsidedEffect(slice: Slice<unknown>, tails: Tails, context: Context): Partial<Effect> {
  const { law, observed, region } = slice;
  requireTwoSided(context, law.family === "chi" ? "A chi test" : "An F test");
  const test = {
    statistic: observed / unitOf(slice),
    ...sidedPValue(tails, "greater"),
    naive: sidedPValue(lawTails(law, observed), "greater"),
  };
  return hasLimits(slice) ? { estimate: observed, ...test, lowerBound: limitAt(slice, region, context.alpha) } : test;
}

/** Turns a slice into its p-value, interval and median-unbiased estimate. */
export function sliceEffect(slice: Slice<unknown>, context: Context): Effect {
  checkSlice(slice);
  const { name, index, law, observed, region, searched } = slice;
  const { alpha } = context;
  const describe = law.family === "normal" || law.family === "t" ? sidedEffect : unsidedEffect;
  const effect: Effect = { name, index, ...describe(slice, nullTails(slice, region), context), region, observed, law };
  if (searched) effect.searched = searched;
  if (nullValue(slice) !== 0) effect.nullValue = nullValue(slice);
  if (slice.interval) {
    effect.interval = slice.interval(alpha);
    effect.invertsTest = false;
  }
  if (hasLimits(slice)) {
    effect.interval ??= [limitAt(slice, region, alpha / 2), limitAt(slice, region, 1 - alpha / 2)];
    effect.adjustedEstimate = limitAt(slice, region, 0.5);
  }
  return Object.assign(effect, slice.extra);
}
