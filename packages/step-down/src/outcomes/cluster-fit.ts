import { type DenseMatrix, InputError, type Label } from "@selinf/core";
import { column, createMatrix, dot, multiplyVector, QR } from "@selinf/numerics";
import { dependenceEndingAt } from "./dependence.js";

/** Residuals below this share of the outcome's length are rounding errors of an exact fit. */
const EXACT_FIT = 1e-13;

/**
 * Least squares for several outcomes, in an orthonormal basis Q of the design. With c = Q'y, effect e is
 * loadings[e] · c, so no step needs the inverse of X'X.
 */
export interface ClusterFit {
  clusterCount: number;
  /** Outcome by outcome, each with its effects in order. */
  estimates: Float64Array;
  /** Per outcome, Q_g' e_g: a row per cluster g and a column per basis vector. */
  scores: DenseMatrix[];
  /** Per effect, loading' Q_g' Q_g, laid out alike. */
  leverages: DenseMatrix[];
  loadings: Float64Array[];
  /** Each cluster's share u_g of the error of each estimate: a row per cluster and a column per estimate. */
  influence: DenseMatrix;
}

export function fitClusters(
  x: DenseMatrix,
  outcomes: DenseMatrix,
  effectColumns: readonly number[],
  clusters: ArrayLike<Label> | undefined,
  names: { column(j: number): string; outcome(j: number): string },
): ClusterFit {
  const { rows: n, columns: k } = x;
  const qr = new QR(x);
  if (n <= k) throw new InputError("tooFewRows", `The design has ${k} columns, so it needs more than ${n} rows.`, "x");
  if (qr.rank < k) {
    const dependent = [...qr.kept, k].findIndex((kept, j) => kept !== j);
    const others = dependenceEndingAt(x, dependent).filter((j) => j !== dependent);
    const relation =
      others.length > 0 ? `a combination of ${others.map((j) => `"${names.column(j)}"`).join(", ")}` : "zero";
    throw new InputError("collinear", `The column "${names.column(dependent)}" is ${relation}. Drop it.`, "x");
  }
  const basis = qr.basis();
  const coefficientsOfBasis = Array.from({ length: k }, (_, j) => qr.solve(column(basis, j)));
  const loadings = effectColumns.map((e) => Float64Array.from(coefficientsOfBasis, (coefficients) => coefficients[e]));

  const ids = new Map<Label, number>();
  const clusterOf = Int32Array.from({ length: n }, (_, i) => {
    if (!clusters) return i;
    if (!ids.has(clusters[i])) ids.set(clusters[i], ids.size);
    return ids.get(clusters[i]) as number;
  });
  const clusterCount = clusters ? ids.size : n;
  const sumByCluster = (weights: Float64Array): DenseMatrix => {
    const sums = createMatrix(clusterCount, k);
    for (let j = 0; j < k; j++)
      for (let i = 0; i < n; i++) sums.data[clusterOf[i] + j * clusterCount] += basis.data[i + j * n] * weights[i];
    return sums;
  };

  const rowWeights = loadings.map((loading) => multiplyVector(basis, loading));
  const estimates = new Float64Array(outcomes.columns * loadings.length);
  const influence = createMatrix(clusterCount, estimates.length);
  const scores = Array.from({ length: outcomes.columns }, (_, o) => {
    const y = column(outcomes, o);
    const residual = qr.residual(y);
    const score = sumByCluster(residual);
    loadings.forEach((loading, e) => {
      const shares = multiplyVector(score, loading);
      if (dot(shares, shares) <= EXACT_FIT ** 2 * dot(y, y) * dot(loading, loading)) {
        const message = `The effect on "${names.outcome(o)}" has no standard error: the outcome is fitted exactly, or each arm is a single cluster.`;
        throw new InputError("zeroVariance", message, "outcomes");
      }
      estimates[o * loadings.length + e] = dot(rowWeights[e], y);
      column(influence, o * loadings.length + e).set(shares);
    });
    return score;
  });
  return { clusterCount, estimates, scores, leverages: rowWeights.map(sumByCluster), loadings, influence };
}
