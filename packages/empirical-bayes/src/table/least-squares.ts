import { type DenseMatrix, InputError } from "@selinf/core";
import { Cholesky, crossProduct, crossVector, dot, mean, multiply, multiplyVector } from "@selinf/numerics";
import { type Additive, mapCells, margins, sumOf } from "./additive.js";
import type { Cells } from "./cells.js";

/** An additive fit to a connected table. Variances are in units of sigma². */
export interface LeastSquares {
  table: Additive;
  /** The variances of all fitted cells, summed. */
  totalVariance: number;
  /** Σ count × residual². */
  residualSquares: number;
  /** The variance of each centred row and column effect; for the weighted fit only. */
  effectVariances(): Additive;
}

/** The sum of each row of the elementwise product. */
function rowProducts(a: DenseMatrix, b: DenseMatrix): Float64Array {
  return margins(mapCells(a, (value, i, j) => value * b.data[i + j * a.rows])).rows;
}

/** The inverse of diag(column sums) − O'F, once a multiple of 11' has filled its null space. */
function reducedInverse(weights: DenseMatrix, shares: DenseMatrix, columnSums: Float64Array): DenseMatrix {
  const fill = mean(columnSums) / columnSums.length;
  const factor = Cholesky.of(
    mapCells(crossProduct(weights, shares), (value, i, j) => (i === j ? columnSums[i] : 0) - value + fill),
  );
  if (factor) return factor.inverse();
  throw new InputError("singular", "The counts are so unequal that the table is as good as disconnected.", "counts");
}

/**
 * Least squares with weights O: the counts, or 1 in each observed cell. The rows are eliminated, so the cost is O(r c²).
 * With F = O over its row sums, a fitted cell is ȳ_i + (e_j − F_i)'β, and β solves a system of order c.
 */
export function leastSquares({ counts, means }: Cells, weighted: boolean): LeastSquares {
  const { rows: r, columns: c } = counts;
  const weights = weighted ? counts : mapCells(counts, (count) => Number(count > 0));
  const sums = margins(weights);
  const shares = mapCells(weights, (weight, i) => weight / sums.rows[i]);
  const inverse = reducedInverse(weights, shares, sums.columns);
  const rowMeans = rowProducts(shares, means);
  const columns = multiplyVector(
    inverse,
    margins(mapCells(weights, (weight, i, j) => weight * (means.data[i + j * r] - rowMeans[i]))).columns,
  );
  const offsets = multiplyVector(shares, columns);
  const rows = rowMeans.map((value, i) => value - offsets[i]);

  // W = O²/K is the variance of O y. The covariance of β is S⁻¹ Σ W (e_j − F_i)(e_j − F_i)' S⁻¹.
  const noise = mapCells(counts, (count) => (weighted || count === 0 ? count : 1 / count));
  const noiseSums = margins(noise);
  const gaps = mapCells(noise, (value, i, j) => value - noiseSums.rows[i] * shares.data[i + j * r]);
  const [noiseByShares, sharesByGaps] = [crossProduct(noise, shares), crossProduct(shares, gaps)];
  const middle = mapCells(
    noiseByShares,
    (value, i, j) => (i === j ? noiseSums.columns[i] : 0) - value - sharesByGaps.data[i + j * c],
  );
  const covariance = multiply(multiply(inverse, middle), inverse);
  const quadratics = (vectors: DenseMatrix): Float64Array => rowProducts(multiply(vectors, covariance), vectors);
  // S⁻¹ of a vector that sums to 0 sums to 0, so the rows of the covariance do, and its column effects are centred.
  const diagonal = columns.map((_, j) => covariance.data[j + j * c]);
  const withRowMean = rowProducts(multiply(gaps, inverse), shares);
  const rowVariances = quadratics(shares).map(
    (value, i) => value + (noiseSums.rows[i] / sums.rows[i] - 2 * withRowMean[i]) / sums.rows[i],
  );
  return {
    table: { rows, columns },
    totalVariance: c * sumOf(rowVariances) + r * sumOf(diagonal),
    residualSquares: dot(counts.data, mapCells(means, (value, i, j) => (value - rows[i] - columns[j]) ** 2).data),
    effectVariances(): Additive {
      const meanShare = crossVector(shares, new Float64Array(r).fill(1 / r));
      const ofGrandMean = sumOf(sums.rows.map((count) => 1 / count)) / r ** 2;
      const throughColumns = quadratics(mapCells(shares, (share, _, j) => share - meanShare[j]));
      return {
        rows: throughColumns.map((value, i) => value + (1 - 2 / r) / sums.rows[i] + ofGrandMean),
        columns: diagonal,
      };
    },
  };
}
