/** When {@link reweight} stops, and how it may hurry. */
export interface ReweightOptions<Fit> {
  /** The most lassos to solve. */
  readonly maxSteps: number;
  /** Weights that change by no more than this have settled. Default: 0. */
  readonly tolerance?: number;
  /** Better coefficients to take the next weights from, where a fit leads to some. Default: the fit's own. */
  jump?(fit: Fit): Float64Array | undefined;
}

/**
 * The local linear approximation of a concave penalty (Zou and Li 2008): each step is a lasso weighted by the penalty's
 * slopes at the coefficients before, which never raises the objective. The first weights come from `start`.
 */
export function reweight<Fit extends { readonly coefficients: Float64Array }>(
  solve: (weights: Float64Array) => Fit,
  slopesAt: (coefficients: Float64Array) => Float64Array,
  start: Float64Array,
  { maxSteps, tolerance = 0, jump }: ReweightOptions<Fit>,
): {
  /** The last lasso. */
  fit: Fit;
  /** Whether its own slopes are the weights that gave it. */
  settled: boolean;
} {
  let weights = slopesAt(start);
  for (let step = 1; ; step++) {
    const fit = solve(weights);
    const slopes = slopesAt(fit.coefficients);
    const settled = slopes.every((slope, j) => Math.abs(slope - weights[j]) <= tolerance);
    if (settled || step >= maxSteps) return { fit, settled };
    const jumped = jump?.(fit);
    weights = jumped ? slopesAt(jumped) : slopes;
  }
}
