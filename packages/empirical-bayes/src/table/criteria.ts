import type { Interval } from "@selinf/core";
import { type Additive, combine, type InnerProduct, overAllCells, sumOf, weightedBy } from "./additive.js";
import type { Cells } from "./cells.js";
import type { Family } from "./family.js";
import type { LeastSquares } from "./least-squares.js";

/** What a rule minimises, at one pair of scales and the best mu for them. */
export type Criterion = (family: Family, b: number) => { value: number; mu: number };

function clip(value: number, [least, most]: Interval): number {
  return Math.min(most, Math.max(least, value));
}

/** The least squared distance from an anchor table to the estimate, over mu within its bounds. */
function nearest(
  anchor: Additive,
  family: Family,
  b: number,
  inner: InnerProduct,
  bounds: Interval,
): { distance: number; mu: number } {
  const fit = family.fit(b);
  const [gap, slope] = [combine(anchor, -1, fit.atZero), combine(fit.slope, 0, fit.slope)];
  const mu = clip(inner(slope, gap) / inner(slope, slope) || 0, bounds);
  const rest = combine(gap, -mu, slope);
  return { distance: inner(rest, rest), mu };
}

/** Stein's unbiased estimate of the mean squared error over all cells, from any unbiased additive fit. */
export function sure(
  { counts }: Cells,
  { table, totalVariance }: LeastSquares,
  variance: number,
  bounds: Interval,
): Criterion {
  return (family, b) => {
    const { distance, mu } = nearest(table, family, b, overAllCells, bounds);
    return { value: (distance + variance * (2 * family.trace(b) - totalVariance)) / counts.data.length, mu };
  };
}

/** The same for the squared error weighted by the counts (Weinstein 2015, section 2.8). It takes the weighted fit. */
export function weightedSure(
  { counts, observed }: Cells,
  { table, residualSquares }: LeastSquares,
  variance: number,
  bounds: Interval,
): Criterion {
  const [inner, total] = [weightedBy(counts), sumOf(counts.data)];
  return (family, b) => {
    const { distance, mu } = nearest(table, family, b, inner, bounds);
    return { value: (residualSquares + distance + variance * (2 * family.degreesOfFreedom(b) - observed)) / total, mu };
  };
}

/** −2 log likelihood up to a constant; if `restricted`, that of the contrasts. */
export function likelihood(restricted: boolean, variance: number, bounds: Interval): Criterion {
  return (family, b) => {
    const { q11, q1y, qyy, logDeterminant } = family.marginal(b);
    const mu = clip(q1y / q11, bounds);
    return {
      value: (qyy - 2 * mu * q1y + mu * mu * q11) / variance + logDeterminant + (restricted ? Math.log(q11) : 0),
      mu,
    };
  };
}
