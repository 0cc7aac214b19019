import { InputError, type MatrixLike, type OptionSchema, resolveOptions, toMatrix } from "@selinf/core";
import { Cholesky, findRoot, lawQuantile, lawTails, logGamma } from "@selinf/numerics";
import { DEFAULT_GOAL } from "./options.js";
import { inverseForm } from "./statistics.js";

/** The power of the tests against one alternative. It assumes that the penalty finds the true support. */
export interface PowerAnalysis {
  /** The noncentrality of the statistics' chi-square law. */
  noncentrality: number;
  /** The chance of rejecting. */
  power: number;
  /** The fewest rows at which the power reaches its goal; infinite for a shift of 0. */
  sampleSize: number;
}

/** A study that is being planned. */
export interface PlanOptions {
  /** The covariance of the contrast's estimate from one row: dispersion × C K⁻¹ C', with K the information per row on the tested and the true columns. */
  covariance: MatrixLike;
  /** By how much each equation differs from its null value. */
  shift: ArrayLike<number>;
  /** The number of rows at which `power` is computed. */
  rows: number;
  /** The test's level. Default: 0.05. */
  alpha?: number;
  /** The power that `sampleSize` must reach. Default: 0.8. */
  goal?: number;
}

const planSchema = {
  covariance: { type: "matrix", required: true, description: "Give the covariance of the estimate from one row." },
  shift: { type: "numbers", required: true, description: "Give by how much each equation is off." },
  rows: { type: "integer", atLeast: 1, required: true, description: "Give the planned number of rows." },
  alpha: { type: "number", above: 0, below: 1, default: 0.05, description: "The test's level." },
  goal: { type: "number", above: 0, below: 1, default: DEFAULT_GOAL, description: "The power to reach." },
} as const satisfies OptionSchema<PlanOptions>;

/** So many standard deviations out, a normal or Poisson tail is below rounding. */
const REACH = 9;

/** P(noncentral chi > critical), as a Poisson mixture of central tails. */
function powerAt(noncentrality: number, df: number, critical: number): number {
  if (Math.sqrt(noncentrality) > critical + REACH) return 1;
  const rate = noncentrality / 2;
  const reach = REACH * (Math.sqrt(rate) + 2);
  let total = 0;
  for (let j = Math.max(0, Math.floor(rate - reach)); j <= rate + reach; j++) {
    const weight = Math.exp((j === 0 ? 0 : j * Math.log(rate)) - rate - logGamma(j + 1));
    total += weight * lawTails({ family: "chi", df: df + 2 * j }, critical).sf;
  }
  return Math.min(total, 1);
}

/** `factor` is that of the estimate's covariance at `rows` rows. The noncentrality grows in proportion to them. */
export function analyzePower(
  factor: Cholesky,
  { shift, rows, alpha, goal }: Required<Omit<PlanOptions, "covariance">>,
  field: string,
): PowerAnalysis {
  const df = factor.size;
  if (shift.length !== df)
    throw new InputError(
      "lengthMismatch",
      `\`${field}\` has ${shift.length} entries, but there are ${df} equations.`,
      field,
    );
  if (goal <= alpha)
    throw new InputError("invalidOption", `The \`goal\` of ${goal} must exceed the level, ${alpha}.`, "goal");
  const critical = lawQuantile({ family: "chi", df }, 1 - alpha);
  const noncentrality = inverseForm(factor, shift);
  const needed = findRoot((value) => powerAt(value, df, critical) - goal, 0, (critical + REACH + 1) ** 2, 1e-12);
  return {
    noncentrality,
    power: powerAt(noncentrality, df, critical),
    sampleSize: Math.ceil((rows * needed) / noncentrality),
  };
}

/**
 * The power and the sample size of a planned test, before there are data.
 *
 * @example
 * ```ts
 * planTest({ covariance: [[4 / 3]], shift: [0.2], rows: 100 }); // power 0.41, sampleSize 262
 * ```
 */
export function planTest(options: PlanOptions): PowerAnalysis {
  const { covariance, ...plan } = resolveOptions(planSchema, options);
  const matrix = toMatrix(covariance, { field: "covariance" });
  const factor =
    matrix.rows === matrix.columns && Cholesky.of({ ...matrix, data: matrix.data.map((value) => value / plan.rows) });
  if (!factor)
    throw new InputError("invalidOption", "`covariance` must be square and positive definite.", "covariance");
  return analyzePower(factor, plan, "shift");
}
