import { ConvergenceError } from "@selinf/core";
import {
  axpy,
  Cholesky,
  column,
  createMatrix,
  crossProduct,
  crossVector,
  type DenseMatrix,
  multiplyVector,
  transpose,
} from "@selinf/numerics";

function factorOf(matrix: DenseMatrix, ridge: number): Cholesky {
  for (let i = 0; i < matrix.rows; i++) matrix.data[i + i * matrix.rows] += ridge;
  const factor = Cholesky.of(matrix);
  if (factor) return factor;
  throw new ConvergenceError("ADMM met a singular system. Check the tested columns, or use the default `algorithm`.");
}

/**
 * A solver of (X'WX/n + ridge × I) z = b, where the ridge spares the first `free` columns. Those are projected out of the
 * rest, whose system is solved in the smaller of its two dimensions, by Woodbury's identity if that is the rows.
 */
export function ridgeSystem(
  x: DenseMatrix,
  variances: Float64Array,
  free: number,
  ridge: number,
): (b: Float64Array) => Float64Array {
  const { rows: n, columns } = x;
  const roots = variances.map((variance) => Math.sqrt(variance / n));
  const weighted = x.data.map((value, at) => value * roots[at % n]);
  const lead = { rows: n, columns: free, data: weighted.subarray(0, n * free) };
  const rest = { rows: n, columns: columns - free, data: weighted.subarray(n * free) };
  const leadFactor = factorOf(crossProduct(lead), 0);
  const slopes = createMatrix(free, rest.columns);
  for (let j = 0; j < rest.columns; j++) {
    column(slopes, j).set(leadFactor.solve(crossVector(lead, column(rest, j))));
    axpy(-1, multiplyVector(lead, column(slopes, j)), column(rest, j));
  }
  const wide = rest.columns > n;
  const factor = factorOf(crossProduct(wide ? transpose(rest) : rest), ridge);
  const solveRest = (b: Float64Array): Float64Array =>
    wide
      ? crossVector(rest, factor.solve(multiplyVector(rest, b))).map((value, j) => (b[j] - value) / ridge)
      : factor.solve(b);
  return (b: Float64Array): Float64Array => {
    const top = b.subarray(0, free);
    const tail = solveRest(crossVector(slopes, top).map((value, j) => b[free + j] - value));
    const out = new Float64Array(columns);
    leadFactor.solve(top, out);
    axpy(-1, multiplyVector(slopes, tail), out.subarray(0, free));
    out.set(tail, free);
    return out;
  };
}
