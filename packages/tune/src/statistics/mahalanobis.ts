import { type DenseMatrix, InputError } from "@selinf/core";
import { Cholesky } from "@selinf/numerics";
import { sumOfSquares } from "../sums.js";

/** Factors a covariance, which the error calls `subject`. */
export function factorCovariance(covariance: DenseMatrix, subject: string, advice: string): Cholesky {
  const factor = Cholesky.of(covariance);
  if (factor) return factor;
  throw new InputError("singular", `${subject} is singular. ${advice}`, "values");
}

/** √(v' Σ⁻¹ v). */
export function mahalanobis(factor: Cholesky, vector: ArrayLike<number>): number {
  return Math.sqrt(sumOfSquares(factor.solveLower(vector)));
}
