import { complement, type Interval } from "@selinf/numerics";

/** The u at which the score of value + slope × u (itself, or its absolute value if two-sided) reaches the threshold. */
export function scoreAtLeast(value: number, slope: number, threshold: number, twoSided: boolean): Interval[] {
  if (slope === 0) return (twoSided ? Math.abs(value) : value) >= threshold ? [[-Infinity, Infinity]] : [];
  if (twoSided && threshold <= 0) return [[-Infinity, Infinity]];
  const top = (threshold - value) / slope;
  const bottom = twoSided ? (-threshold - value) / slope : -Infinity * slope;
  return complement([slope > 0 ? [bottom, top] : [top, bottom]]);
}
