import { type Context, type Interval, sidedPValue } from "@selinf/core";
import { truncatedLimit, truncatedTails } from "@selinf/numerics";
import { type Coefficient, unitError } from "./t-test.js";

/** The approximation that takes the fit for an ordinary lasso's and the regularised sigma for known. */
export interface GaussianApproximation {
  /** The estimate's standard deviation at that sigma. */
  standardError: number;
  /** The estimates that keep the signs. */
  region: Interval[];
  /** Follows the result's `alternative`. */
  pValue: number;
  /** Its natural logarithm. */
  logPValue: number;
  /** The one-sided p-value against a smaller coefficient. */
  pLess: number;
  /** The one-sided p-value against a larger coefficient. */
  pGreater: number;
  /** Two-sided, of level about 1 − alpha. */
  interval: Interval;
}

/** A correlation between two estimates below this is zero in theory; rounding would invent an edge near 1e16. */
const UNCORRELATED = 1e-10;

/** In the user's units. The constraints keep the observed residual: with another sigma the data could violate them. */
export function gaussianApproximation(
  coefficient: Coefficient,
  sigma: number,
  { alpha, alternative }: Context,
): GaussianApproximation {
  const { model, position, loadings } = coefficient;
  const { design, selected, fit } = model.selection;
  const scale = design.scales[selected[position]];
  const estimate = model.coefficients[position] / scale;
  let [lower, upper] = [-Infinity, Infinity];
  for (const [i, sign] of fit.signs.entries()) {
    const rate = sign * loadings[i];
    if (Math.abs(rate) <= UNCORRELATED * Math.sqrt(model.inverse.data[i + i * selected.length])) continue;
    const edge = estimate - (model.slacks[i] * loadings[position]) / (rate * scale);
    if (rate > 0) lower = Math.max(lower, edge);
    else upper = Math.min(upper, edge);
  }
  const law = { family: "normal", sd: (sigma * unitError(coefficient)) / scale } as const;
  const region: Interval[] = [[lower, upper]];
  const tails = truncatedTails(law, region, estimate);
  const limit = (tail: number): number => truncatedLimit(law, region, estimate, tail);
  const interval: Interval = [limit(alpha / 2), limit(1 - alpha / 2)];
  return {
    standardError: law.sd,
    region,
    ...sidedPValue(tails, alternative),
    pLess: tails.cdf,
    pGreater: tails.sf,
    interval,
  };
}
