import { ConvergenceError } from "@selinf/core";
import { Cholesky, column, type DenseMatrix, dot } from "@selinf/numerics";
import { gather, scatter } from "@selinf/solvers";

/** A gradient below this share of the largest one at 0 is rounding. */
const ROUNDING = 1e-12;

/** Minimises z'Hz/2 − c'z over z ≥ 0, for a small positive semidefinite H, by the method of Lawson and Hanson (1974). */
export function solveNonnegative(hessian: DenseMatrix, linear: Float64Array): Float64Array {
  const size = linear.length;
  const lengths = linear.map((_, j) => Math.sqrt(column(hessian, j)[j]));
  const noise =
    ROUNDING *
    linear.reduce((top, value, j) => (lengths[j] > 0 ? Math.max(top, Math.abs(value) / lengths[j]) : top), 0);
  const factor = new Cholesky(size);
  const positive: number[] = [];
  let values: Float64Array = new Float64Array(size);
  for (let round = 0; round < 10 * size + 10; round++) {
    const gains = linear.map((value, j) =>
      positive.includes(j) || lengths[j] === 0 ? 0 : (value - dot(column(hessian, j), values)) / lengths[j],
    );
    const entering = gains.indexOf(Math.max(...gains));
    if (
      !(gains[entering] > noise && factor.append(gather(column(hessian, entering), positive), lengths[entering] ** 2))
    )
      return values;
    positive.push(entering);
    for (;;) {
      const from = values;
      const target = scatter(positive, factor.solve(gather(linear, positive)), size);
      const reaches = positive.map((j) => (target[j] < 0 ? from[j] / (from[j] - target[j]) : 1));
      const step = Math.min(...reaches);
      values = from.map((value, j) => value + step * (target[j] - value));
      if (step >= 1) break;
      const leaving = reaches.indexOf(step);
      values[positive.splice(leaving, 1)[0]] = 0;
      factor.remove(leaving);
    }
  }
  throw new ConvergenceError("The boundary columns are too nearly collinear. Lower `epsilon`.");
}
