import { complement, type Interval, intersect } from "@selinf/numerics";
import { scoreAtLeast } from "../score-set.js";

/**
 * All the z-scores as one of them moves by u: values + slopes × u. Measuring u from the observed data makes every
 * comparison at u = 0 come out exactly as it did in the test.
 */
export interface Lines {
  values: Float64Array;
  slopes: Float64Array;
  twoSided: boolean;
}

/** The lines of some hypotheses and, if two-sided, their mirror images, so that a score passes where one of them does. */
export function signedLines(
  lines: Lines,
  indices: readonly number[],
): { index: number; value: number; slope: number }[] {
  const signed = indices.map((index) => ({ index, value: lines.values[index], slope: lines.slopes[index] }));
  return lines.twoSided
    ? signed.concat(signed.map(({ index, value, slope }) => ({ index, value: -value, slope: -slope })))
    : signed;
}

/** Where every one of some scores reaches its threshold. */
export function allReach(lines: Lines, indices: readonly number[], threshold: (index: number) => number): Interval[] {
  return indices.reduce<Interval[]>(
    (set, h) => intersect(set, scoreAtLeast(lines.values[h], lines.slopes[h], threshold(h), lines.twoSided)),
    [[-Infinity, Infinity]],
  );
}

/** The one interval on which some scores, all now below the threshold, stay there. */
export function noneReach(lines: Lines, indices: readonly number[], threshold: number): Interval[] {
  let lower = -Infinity;
  let upper = Infinity;
  for (const h of indices) {
    const [stays] = complement(scoreAtLeast(lines.values[h], lines.slopes[h], threshold, lines.twoSided));
    lower = Math.max(lower, stays[0]);
    upper = Math.min(upper, stays[1]);
  }
  return [[lower, upper]];
}
