import type { Context, Random } from "@selinf/core";
import { largest } from "../sums.js";
import type { NullMaximum } from "./null-maximum.js";

/** From a series, column-major, to the statistic at every testable position. The output is reused between calls. */
export type Scanner = (series: Float64Array) => Float64Array;

/** How a statistic's null maximum is sampled. */
export interface Resampling {
  /** Everything that the maximum's law depends on, where that is not the data. Such maxima are cached. */
  shape?: string;
  /** The length of one draw. */
  length: number;
  /** Fills one draw. Default: standard normals. */
  draw?(random: Random, out: Float64Array): void;
  /** Makes the function from a draw to its scan. */
  scanner(): Scanner;
}

const CACHED_SHAPES = 32;
const cache = new Map<string, Float64Array>();

/** The maxima of `draws` null scans, ascending. They depend on `random` only through the context's seed. */
export function sampleMaxima(resampling: Resampling, draws: number, random: Random, context: Context): Float64Array {
  const key = resampling.shape && `${resampling.shape} ${draws} ${context.seed}`;
  const known = key && cache.get(key);
  if (known) return known;
  const scan = resampling.scanner();
  const drawn = new Float64Array(resampling.length);
  const maxima = new Float64Array(draws);
  for (let b = 0; b < draws; b++) {
    context.progress(b / draws);
    if (resampling.draw) resampling.draw(random, drawn);
    else random.fillNormal(drawn);
    maxima[b] = largest(scan(drawn));
  }
  maxima.sort();
  if (key) cache.set(key, maxima);
  if (cache.size > CACHED_SHAPES) cache.delete(cache.keys().next().value as string);
  return maxima;
}

export function drawPermutation(random: Random, out: Float64Array): void {
  out.set(random.permutation(out.length));
}

/** p = (1 + #{maxima ≥ T})/(B + 1), and the order statistic that T exceeds exactly when p ≤ alpha. */
export function fromMaxima(ascending: Float64Array, alpha: number): NullMaximum {
  const draws = ascending.length;
  const allowed = Math.min(draws, Math.floor(alpha * (draws + 1) + 1e-9));
  return {
    threshold: allowed === 0 ? Infinity : ascending[draws - allowed],
    tail(statistic: number): ReturnType<NullMaximum["tail"]> {
      let [below, top] = [0, draws];
      while (below < top) {
        const middle = (below + top) >> 1;
        if (ascending[middle] < statistic) below = middle + 1;
        else top = middle;
      }
      const adjustedPValue = (1 + draws - below) / (draws + 1);
      return { adjustedPValue, logAdjustedPValue: Math.log(adjustedPValue) };
    },
  };
}
