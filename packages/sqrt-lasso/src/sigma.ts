import { type Interval, type Law, lawTails, solveIncreasing } from "@selinf/numerics";
import type { SelectedModel } from "./selected-model.js";

/** Four estimates of the noise level in the selected model. */
export interface SigmaEstimates {
  /** √(RSS/df) of least squares, which the selection biases. */
  ols: number;
  /** The root mean square residual of the penalised fit. */
  scaledLasso: number;
  /** The sigma at which the truncated mean of `ols`² is the observed one; infinite if there is none. */
  pseudoLikelihood: number;
  /** That estimate, pulled towards `ols` so that it is always finite. The one to report. */
  regularized: number;
}

/** In log sigma. */
const TOLERANCE = 1e-13;
/** This near its supremum, the truncated mean no longer determines sigma in double precision. */
const SATURATED = 1e-9;

/** The values of `ols` that keep the signs, with the least-squares coefficients held fixed. */
export function sigmaBounds({ slacks, pulls, spread, sigma }: SelectedModel): Interval {
  let [lower, upper] = [0, Infinity];
  for (const [i, pull] of pulls.entries()) {
    const edge = sigma * (1 + slacks[i] / (pull * spread));
    if (pull > 0) upper = Math.min(upper, edge);
    else if (pull < 0) lower = Math.max(lower, edge);
  }
  return [lower, upper];
}

/** log P(lower < chi < upper), from the tail that the interval lies in. */
function logChiMass(df: number, lower: number, upper: number): number {
  const law: Law = { family: "chi", df };
  const [from, to] = [lawTails(law, lower), lawTails(law, upper)];
  const [large, small] = from.cdf < 0.5 ? [to.logCdf, from.logCdf] : [from.logSf, to.logSf];
  return large + Math.log(-Math.expm1(small - large));
}

/** The two estimates that allow for `ols` being confined to `bounds` (Tian, Loftus and Taylor 2018, section 3.2). */
export function truncatedSigmas(
  ols: number,
  df: number,
  bounds: Interval,
): Pick<SigmaEstimates, "pseudoLikelihood" | "regularized"> {
  const [lower, upper] = bounds.map((bound) => bound / ols);
  // The truncated mean of ols², with everything in units of the observed ols.
  const truncatedMean = (sigma: number): number => {
    const [from, to] = [lower, upper].map((bound) => (Math.sqrt(df) * bound) / sigma);
    return sigma ** 2 * Math.exp(logChiMass(df + 2, from, to) - logChiMass(df, from, to));
  };
  const solve = (pull: number): number => {
    const excess = (log: number): number => truncatedMean(Math.exp(log)) - 1 + pull * Math.expm1(2 * log);
    return ols * Math.exp(solveIncreasing(excess, 0, 0.25 / Math.sqrt(df), TOLERANCE));
  };
  const ratio = lower / upper;
  const supremum = ((df / (df + 2)) * upper ** 2 * (1 - ratio ** (df + 2))) / (1 - ratio ** df);
  return { pseudoLikelihood: supremum > 1 + SATURATED ? solve(0) : Infinity, regularized: solve(1 / Math.sqrt(df)) };
}

export function sigmaEstimates(model: SelectedModel): SigmaEstimates {
  const { sigma, df, selection } = model;
  return { ols: sigma, scaledLasso: selection.fit.sigma, ...truncatedSigmas(sigma, df, sigmaBounds(model)) };
}
