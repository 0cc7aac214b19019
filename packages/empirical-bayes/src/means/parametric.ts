import { findRoot } from "@selinf/numerics";
import { type Means, rangeOf, type Shrunken, shrinkTowards } from "./shrunken.js";

export type ParametricRule = "sure" | "sureGrandMean" | "ml" | "moments";

/** The criterion can have several minima, so its slope is scanned at this many points per factor of ten. */
const POINTS_PER_DECADE = 10;

/** At one gamma: the best mu, the criterion, and a number with the sign of its derivative. */
function profile(
  { x, variances }: Means,
  rule: ParametricRule,
  gamma: number,
): { mu: number; value: number; slope: number } {
  const n = x.length;
  let [weights, sum] = [0, 0];
  for (let i = 0; i < n; i++) {
    const precision = 1 / (variances[i] + gamma);
    const weight = rule === "sure" ? (variances[i] * precision) ** 2 : rule === "sureGrandMean" ? 1 : precision;
    weights += weight;
    sum += weight * (x[i] - x[0]);
  }
  const mu = x[0] + sum / weights;
  const kept = rule === "sure" ? 1 : 1 - 1 / n;
  let [value, slope] = [0, rule === "moments" ? gamma * (n - 1) : 0];
  for (let i = 0; i < n; i++) {
    const square = (x[i] - mu) ** 2;
    const total = variances[i] + gamma;
    const b = variances[i] / total;
    if (rule === "moments") slope += kept * variances[i] - square;
    else if (rule === "ml") {
      value += square / total - Math.log(b);
      slope += (1 - square / total) / total;
    } else {
      value += b * (b * square - 2 * kept * variances[i]);
      slope += b * b * (kept - square / total);
    }
  }
  return { mu, value, slope };
}

/** 0 if the criterion rises there, and every upward crossing of its slope, ascending. Past 2 range² it always rises. */
function localMinima(means: Means, rule: ParametricRule, progress?: (fraction: number) => void): number[] {
  const [[least, most], [smallest]] = [rangeOf(means.x), rangeOf(means.variances)];
  const top = 2 * (most - least) ** 2 + smallest;
  const bottom = 1e-3 * smallest;
  const slope = (gamma: number): number => {
    progress?.(gamma > bottom ? Math.min(1, Math.log(gamma / bottom) / Math.log(top / bottom)) : 0);
    return profile(means, rule, gamma).slope;
  };
  let [previous, falling] = [0, slope(0) < 0];
  const minima = falling ? [] : [0];
  for (let gamma = bottom; previous < top; gamma *= 10 ** (1 / POINTS_PER_DECADE)) {
    const rising = slope(gamma) >= 0;
    if (falling && rising) minima.push(findRoot(slope, previous, gamma));
    [previous, falling] = [gamma, !rising];
  }
  return minima;
}

/** x − v/(v + gamma) (x − mu), the Bayes rule for a normal prior, with mu and gamma chosen by a rule (Xie, Kou and Brown 2012). */
export function parametric(means: Means, rule: ParametricRule, progress?: (fraction: number) => void): Shrunken {
  const { x, variances } = means;
  if (x.length === 1) return shrinkTowards(means, x[0], new Float64Array(1), () => 1);
  const fits = localMinima(means, rule, progress).map((gamma) => ({ gamma, ...profile(means, rule, gamma) }));
  const { gamma, mu } = fits.reduce((best, fit) => (fit.value < best.value ? fit : best));
  const shrinkage = variances.map((variance) => variance / (variance + gamma));
  return { ...shrinkTowards(means, mu, shrinkage, () => (rule === "sureGrandMean" ? 1 / x.length : 0)), gamma };
}
