import { type Interval, type Tails, truncatedTails, unionOf } from "@selinf/numerics";
import type { Slice } from "../contracts.js";

/**
 * The exact pivot when sigma comes from the full model. Given the residual sum of squares under the hypothesis θ, the
 * estimate z moves on a circle, and √df (z − θ)/√(df sd² + (z₀ − θ)² − (z − θ)²) is Student's t, truncated to the image
 * of the region.
 */
function tPivot(observed: number, sd: number, df: number): (parameter: number, region: Interval[]) => Tails {
  return (parameter: number, region: Interval[]): Tails => {
    const statistic = (z: number): number => {
      const variance = sd * sd + ((observed - z) * (observed - parameter + (z - parameter))) / df;
      return variance > 0 ? (z - parameter) / Math.sqrt(variance) : Math.sign(z - parameter) * Infinity;
    };
    const image = unionOf(region.map(([lower, upper]): Interval => [statistic(lower), statistic(upper)]));
    return truncatedTails({ family: "t", df }, image, statistic(observed));
  };
}

/** The parts of a slice whose standard error is an estimate with so many degrees of freedom. */
export function studentized(
  observed: number,
  standardError: number,
  df: number,
): Pick<Slice<never>, "law" | "standardError" | "pivot"> {
  return { law: { family: "t", df }, standardError, pivot: tPivot(observed, standardError, df) };
}
