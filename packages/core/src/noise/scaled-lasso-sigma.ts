import {
  axpy,
  cachedGram,
  column,
  crossVector,
  divide,
  dot,
  norm,
  scaledLassoLambda,
  solveScaledLasso,
} from "@selinf/numerics";
import type { RegressionData } from "../data/shapes.js";
import { toMatrix } from "../data/to-matrix.js";
import { weightedModelMatrix, weightedRows } from "../events/model-matrix.js";

/** The scaled lasso's estimate of sigma at its default lambda, with an intercept, and the degrees of freedom it leaves. */
export function scaledLassoSigma(data: RegressionData): { sigma: number; df: number } {
  const { rows, roots } = weightedRows(data.y.length, data.caseWeights);
  const n = rows.length;
  const model = weightedModelMatrix(toMatrix(data.x, { names: data.names }), { rows }, roots);
  const intercept = column(model, 0);
  const centre = (values: Float64Array): void =>
    axpy(-dot(intercept, values) / dot(intercept, intercept), intercept, values);
  const x = { rows: n, columns: model.columns - 1, data: model.data.subarray(n) };
  for (let j = 0; j < x.columns; j++) centre(column(x, j));
  const unexplained = rows.map((row) => data.y[row] - (data.offset?.[row] ?? 0));
  const y = Float64Array.from(unexplained, (value, i) => (value - unexplained[0]) * roots[i]);
  centre(y);
  const gram = cachedGram(x, Math.min(n - 1, x.columns));
  const varying = gram.diagonal.filter((variance) => variance > 0).length;
  const { sigma, active } = solveScaledLasso(
    { x, gram, y, spread: norm(y) / Math.sqrt(n), linear: divide(crossVector(x, y), n) },
    scaledLassoLambda(n, Math.max(varying, 1)),
    gram.diagonal.map((variance) => Math.sqrt(variance) || 1),
    "Give `sigma` as a number.",
  );
  return { sigma, df: n - 1 - active.length };
}
