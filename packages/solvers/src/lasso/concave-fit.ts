import { Cholesky, ConvergenceError, type LassoFit, type LassoProblem, LassoSolver, scatter } from "@selinf/numerics";
import type { Penalty } from "./penalty.js";
import { reweight } from "./reweight.js";

/** The optimality conditions must hold to this share of the largest correlation. */
const TOLERANCE = 1e-11;
/** Reweighting converges linearly, and slowly where the objective is nearly flat. */
const MAX_ROUNDS = 10_000;

function slopesAt(penalties: readonly Penalty[], coefficients: Float64Array): Float64Array {
  return coefficients.map((value, j) => penalties[j].slope(Math.abs(value)));
}

/** The local minimum that has this fit's support, signs and pieces, if there is one: there the conditions are linear. */
function solvePattern(
  { gram, linear, ridge = 0 }: LassoProblem,
  penalties: readonly Penalty[],
  fit: LassoFit,
): Float64Array | undefined {
  const { active, coefficients } = fit;
  const pieces = active.map((j) => penalties[j].pieceAt(Math.abs(coefficients[j])));
  const hessian = gram.block(active, active);
  for (const [i, { curvature }] of pieces.entries()) hessian.data[i + i * active.length] += ridge + curvature;
  const values = Cholesky.of(hessian)?.solve(
    active.map((j, i) => linear[j] - pieces[i].level * Math.sign(coefficients[j])),
  );
  if (!values) return undefined;
  const holds = (j: number, i: number): boolean =>
    penalties[j].pieceAt(Math.abs(values[i])) === pieces[i] &&
    (values[i] * coefficients[j] > 0 || penalties[j].slope(0) === 0);
  return active.every(holds) ? scatter(active, values, linear.length) : undefined;
}

/**
 * A local minimum of b'Gb/2 − u'b + (ridge/2)|b|² + Σ P_j(|b_j|), exact to rounding. From the lasso it
 * reweights, and jumps to each pattern's own minimum.
 */
export function fitConcave(problem: LassoProblem, penalties: readonly Penalty[]): LassoFit {
  const solver = new LassoSolver(problem);
  const tolerance = TOLERANCE * problem.linear.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const { fit, settled } = reweight(
    (weights) => solver.solve(weights),
    (coefficients) => slopesAt(penalties, coefficients),
    new Float64Array(penalties.length),
    { maxSteps: MAX_ROUNDS, tolerance, jump: (last) => solvePattern(problem, penalties, last) },
  );
  const signOf = (j: number): number => (penalties[j].slope(0) > 0 ? Math.sign(fit.coefficients[j]) : 0);
  if (settled) return { ...fit, signs: fit.active.map(signOf) };
  throw new ConvergenceError("The concave fit did not converge. Raise `concavity`, or standardise the columns.");
}
