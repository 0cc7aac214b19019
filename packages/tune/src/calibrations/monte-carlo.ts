import { BoundedCache, type Context, type Random } from "@selinf/core";
import { criticalValue, simulatedPValue } from "@selinf/numerics";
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
const cache: BoundedCache<Float64Array> = /* @__PURE__ */ new BoundedCache(CACHED_SHAPES);

/** The maxima of `draws` null scans, ascending. They depend on `random` only through the context's seed. */
export function sampleMaxima(resampling: Resampling, draws: number, random: Random, context: Context): Float64Array {
  const draw = (): Float64Array => drawMaxima(resampling, draws, random, context);
  return resampling.shape ? cache.get(`${resampling.shape} ${draws} ${context.seed}`, draw) : draw();
}

function drawMaxima(resampling: Resampling, draws: number, random: Random, context: Context): Float64Array {
  const scan = resampling.scanner();
  const drawn = new Float64Array(resampling.length);
  const maxima = new Float64Array(draws);
  for (let b = 0; b < draws; b++) {
    context.progress(b / draws);
    if (resampling.draw) resampling.draw(random, drawn);
    else random.fillNormal(drawn);
    maxima[b] = largest(scan(drawn));
  }
  return maxima.sort();
}

export function drawPermutation(random: Random, out: Float64Array): void {
  out.set(random.permutation(out.length));
}

/** p = (1 + #{maxima ≥ T})/(B + 1), and the order statistic that T exceeds exactly when p ≤ alpha. */
export function fromMaxima(ascending: Float64Array, alpha: number): NullMaximum {
  return {
    threshold: criticalValue(ascending, alpha),
    tail(statistic: number): ReturnType<NullMaximum["tail"]> {
      const adjustedPValue = simulatedPValue(ascending, statistic);
      return { adjustedPValue, logAdjustedPValue: Math.log(adjustedPValue) };
    },
  };
}
