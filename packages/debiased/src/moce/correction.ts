import { InputError } from "@selinf/core";
import { allocate, axpy, column, crossProduct, type DenseMatrix, multiply, selectColumns } from "@selinf/numerics";
import { type Design, usedColumns } from "@selinf/solvers";
import { ridgeScores } from "../common/ridge-scores.js";

export function complementOf(columns: readonly number[], design: Design): number[] {
  const inside = new Set(columns);
  return usedColumns(design).filter((j) => !inside.has(j));
}

/** The ridge scores of some columns for the penalty `tau` on the scale of X'X/n; `option` names it in the error. */
export function scoresAt(
  x: DenseMatrix,
  tau: number,
  centered: boolean,
  option: string,
  report?: () => void,
): DenseMatrix {
  const scores =
    tau > 0 || x.columns <= x.rows - Number(centered) ? ridgeScores(x, x.rows * tau, centered, report) : undefined;
  if (scores) return scores;
  const side = option === "tauA" ? "inside" : "outside";
  throw new InputError(
    "singularRidge",
    `The columns ${side} the expanded model are collinear, so \`${option}\` must be larger than ${tau}.`,
    option,
  );
}

/**
 * The rows of M = L⁻¹X'/n, in O(n²p): M_E is ridge regression on the expanded model, and M_C is ridge regression of that
 * fit's residual on the other columns. M_C is made only if one of its rows is asked for.
 */
export function correctionScores(
  design: Design,
  expanded: readonly number[],
  tauA: number,
  tauC: number,
  report?: () => void,
): (j: number) => Float64Array {
  const { p, x, intercept } = design;
  const others = complementOf(expanded, design);
  const inside = selectColumns(x, expanded, allocate);
  const own = scoresAt(inside, tauA, intercept, "tauA", report);
  const positions = new Int32Array(p);
  for (const [at, j] of expanded.entries()) positions[j] = at;
  for (const [at, j] of others.entries()) positions[j] = -at - 1;
  let rest: DenseMatrix | undefined;
  return (j: number): Float64Array => {
    if (positions[j] >= 0) return column(own, positions[j]);
    if (!rest) {
      rest = scoresAt(selectColumns(x, others, allocate), tauC, intercept, "tauC", report);
      report?.();
      if (expanded.length > 0) axpy(-1, multiply(own, crossProduct(inside, rest), allocate).data, rest.data);
    }
    return column(rest, -positions[j] - 1);
  };
}
