import type { MatrixLike } from "@selinf/core";

/** Consecutive observations of a series. */
export interface Stretch {
  /** The 0-based index of the first. */
  start: number;
  /** A row per observation, even for a series of single numbers. */
  values: number[][];
  /** Their covariates, if the series has any. */
  x?: number[][];
}

/** Your own parameter, for the statistic `"wald"`. */
export interface WaldEstimator {
  /** Its estimate from one half-window. */
  estimate(half: Stretch): ArrayLike<number>;
  /** The covariance of one observation's influence, A⁻¹ Var(ψ) A⁻ᵀ for an M-estimator. It must be consistent when nothing changes. */
  covariance(left: Stretch, right: Stretch): MatrixLike;
}
