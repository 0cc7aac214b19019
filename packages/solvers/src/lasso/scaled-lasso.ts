import { ConvergenceError, dot, findRoot, InputError, normalCdf } from "@selinf/numerics";
import { type Design, type PreparedResponse, penaltiesAt, residualOf, usedCount } from "../design/design.js";
import { type LassoFit, LassoSolver } from "./lasso-solver.js";

/** The scaled lasso's solution, which is also the square-root lasso's. */
export interface ScaledLassoFit extends LassoFit {
  /** ‖y − Xb‖/√n. */
  readonly sigma: number;
  /** The ordinary lasso with this lambda, the base lambda times sigma, has the same solution. */
  readonly lambda: number;
  /** y − Xb. */
  readonly residual: Float64Array;
}

/** A residual below this share of the response means that the fit interpolates. */
const INTERPOLATING = 1e-6;
/** The closed form is exact on the right segment; this accepts its rounding at the smallest residual allowed. */
const FIXED_POINT_TOLERANCE = 1e-9;
/** Lambda falls by at most this factor per step, so that no fit is much denser than the final one. */
const MAX_FALL = 3;
const MAX_STEPS = 200;

/** The quantile-based base lambda: √(2/n) L, where L⁴ + 2L² = p P(Z > L). */
export function scaledLassoLambda(n: number, p: number): number {
  return Math.sqrt(2 / n) * findRoot((level) => level ** 4 + 2 * level ** 2 - p * normalCdf(-level), 0, 10);
}

/**
 * Minimises ‖y − Xb‖/√n + baseLambda Σ weight_j |b_j| exactly (Sun and Zhang 2012). A constant response, or a fit that
 * interpolates, is an `InputError` with the code `"zeroNoise"`, whose message ends with `advice`.
 */
export function scaledLasso(
  design: Design,
  response: PreparedResponse,
  baseLambda: number = scaledLassoLambda(design.n, usedCount(design)),
  {
    weights = new Float64Array(design.p).fill(1),
    advice = "Give `sigma`.",
  }: { weights?: Float64Array; advice?: string } = {},
): ScaledLassoFit {
  if (response.spread === 0) throw new InputError("zeroNoise", "`y` is constant, so the noise estimate is zero.", "y");
  const solver = new LassoSolver({ gram: design.gram, linear: response.linear });
  let lambda = baseLambda * response.spread;
  let [below, above] = [0, lambda];
  let wasClosedForm = false;
  for (let step = 0; step < MAX_STEPS; step++) {
    const fit = solver.solve(penaltiesAt(lambda, weights));
    const residual = residualOf(design.x, response.y, fit.coefficients);
    const sigma = Math.sqrt(dot(residual, residual) / design.n);
    const implied = baseLambda * sigma;
    const tolerance = wasClosedForm ? FIXED_POINT_TOLERANCE : Number.EPSILON;
    if (sigma < INTERPOLATING * response.spread && implied <= lambda * (1 + FIXED_POINT_TOLERANCE)) {
      throw new InputError("zeroNoise", `The fit interpolates the data, so the noise estimate is zero. ${advice}`);
    }
    if (Math.abs(implied - lambda) <= tolerance * lambda) return { ...fit, sigma, lambda, residual };
    // The residual grows with lambda, so the implied lambda lies between this one and the solution.
    if (implied < lambda) above = implied;
    else below = implied;
    // On this segment of the path, sigma² = RSS/n + lambda² × shrinkage.
    const shrinkage = solver.shrinkage(weights);
    const unexplained = Math.max(sigma ** 2 - lambda ** 2 * shrinkage, 0);
    const closedForm = baseLambda * Math.sqrt(unexplained / (1 - baseLambda ** 2 * shrinkage));
    const floor = Math.max(below, above / MAX_FALL);
    wasClosedForm =
      closedForm >= floor * (1 - FIXED_POINT_TOLERANCE) && closedForm <= above * (1 + FIXED_POINT_TOLERANCE);
    lambda = wasClosedForm ? closedForm : Math.max(floor, Math.sqrt(below * above));
  }
  throw new ConvergenceError("The scaled lasso did not converge. Try a larger lambda.");
}

/** The scaled lasso at its default lambda, which is meant for unit columns, so the fit does not depend on `standardize`. */
export function unitScaledLasso(design: Design, response: PreparedResponse): ScaledLassoFit {
  return scaledLasso(design, response, undefined, {
    weights: design.gram.diagonal.map((variance) => Math.sqrt(variance) || 1),
  });
}
