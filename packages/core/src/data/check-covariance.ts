import { Cholesky, type DenseMatrix, InputError } from "@selinf/numerics";
import { show } from "../show.js";
import { nameOf } from "./columns.js";

/**
 * Covariances rounded to six or seven digits, as files hold them, miss symmetry or a correlation of 1 by this much.
 * An eigenvalue of m such correlations moves by at most m times as much.
 */
const CORRELATION_SLACK = 1e-6;

/** Refuses a square matrix that no estimates can have as their covariance. A singular one is accepted. */
export function checkCovariance({ rows: m, data }: DenseMatrix, named: { names?: readonly string[] }): void {
  const fail = (problem: string): InputError =>
    new InputError("invalidCovariance", `\`covariance\` ${problem}.`, "covariance");
  const quoted = (h: number): string => show(nameOf(named, h));
  const errors = Float64Array.from({ length: m }, (_, h) => {
    const variance = data[h + h * m];
    if (variance < 0) throw fail(`gives ${quoted(h)} a variance of ${variance}; it must be above 0`);
    return Math.sqrt(variance);
  });
  // The upper triangle of the correlations, with the slack added to the diagonal.
  const correlations = new Float64Array(m * m);
  const rowSums = new Float64Array(m);
  for (let s = 0; s < m; s++) {
    correlations[s + s * m] = 1 + CORRELATION_SLACK * m;
    for (let h = 0; h < s; h++) {
      const [upper, lower] = [data[h + s * m], data[s + h * m]];
      if (upper === 0 && lower === 0) continue;
      const scale = errors[h] * errors[s];
      const value = upper / scale;
      const asymmetric = Math.abs(upper - lower) > CORRELATION_SLACK * scale;
      if (asymmetric || Math.abs(value) > 1 + CORRELATION_SLACK) {
        const pair = `${quoted(h)} and ${quoted(s)}`;
        throw fail(asymmetric ? `is not symmetric in ${pair}` : `gives ${pair} a correlation of ${value}, beyond ±1`);
      }
      correlations[h + s * m] = value;
      rowSums[h] += Math.abs(value);
      rowSums[s] += Math.abs(value);
    }
  }
  // A matrix whose diagonal dominates each row is semidefinite (Gershgorin), which saves the factorisation.
  if (rowSums.every((sum) => sum <= 1)) return;
  const { kept } = Cholesky.ofIndependent({ rows: m, columns: m, data: correlations });
  if (kept.length === m) return;
  const gap = kept.findIndex((column, at) => column !== at);
  throw fail(
    `is not positive semidefinite: some combination of ${quoted(gap < 0 ? kept.length : gap)} and the estimates before it would have a negative variance. ` +
      "Check its entries, give them to more digits, or compute them all from the same rows",
  );
}
