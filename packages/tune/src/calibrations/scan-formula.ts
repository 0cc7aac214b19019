import { lawTails, logGamma, logSumExp, normalCdf, normalDensity, solveIncreasing } from "@selinf/numerics";
import { anyExceedance, type NullMaximum } from "./null-maximum.js";

/**
 * A Siegmund-type approximation to the largest norm of a moving difference of normal means: peaks above T come at the
 * rate (n − 2h) c T f(T) ν + P(χ > T), with f the chi density, c = 3/(2h), and ν the correction for discrete time.
 */
export function scanFormula(n: number, window: number, dimension: number, alpha: number): NullMaximum {
  const c = 3 / (2 * window);
  const logConstant = (1 - dimension / 2) * Math.LN2 - logGamma(dimension / 2);
  const logRate = (t: number): number => {
    if (t * t === Infinity) return -Infinity;
    const u = (t * Math.sqrt(2 * c)) / 2;
    const nu = (normalCdf(u) - 0.5) / (u * (u * normalCdf(u) + normalDensity(u)));
    const peaks = Math.log((n - 2 * window) * c * nu) + logConstant + dimension * Math.log(t) - (t * t) / 2;
    return logSumExp([peaks, lawTails({ family: "chi", df: dimension }, t).logSf]);
  };
  // The rate falls only from here on.
  const start = Math.sqrt(dimension) + 1;
  const excess = (t: number): number => Math.log(-Math.log1p(-alpha)) - logRate(t);
  return {
    threshold: excess(start) >= 0 ? start : solveIncreasing(excess, start, 1),
    tail: (statistic) => anyExceedance(statistic < start ? Infinity : logRate(statistic)),
  };
}
