import type { DenseMatrix } from "@selinf/core";
import {
  allocate,
  column,
  createMatrix,
  crossProduct,
  crossVector,
  dot,
  multiply,
  multiplyVector,
  symmetricEigen,
} from "@selinf/numerics";
import { type Additive, mapCells, margins, sumOf } from "./additive.js";
import type { Cells } from "./cells.js";

/** The estimate at one pair of scales is `atZero` + mu × `slope`. */
export interface Fit {
  atZero: Additive;
  slope: Additive;
}

/** The sums of the counts and of count × mean, by row and by column. */
export interface Totals {
  counts: Additive;
  values: Additive;
  squares: number;
}

export function totalsOf({ counts, means }: Cells): Totals {
  const products = mapCells(counts, (count, i, j) => count * means.data[i + j * counts.rows]);
  return { counts: margins(counts), values: margins(products), squares: dot(products.data, means.data) };
}

/**
 * The Bayes estimates under priors N(0, a sigma²) on the rows and N(0, b sigma²) on the columns, at one a. The rows are
 * eliminated and what is left is diagonalised once, in O(r c²); each b then costs O(r c). It lives in the workspace.
 */
export class Family {
  private readonly a: number;
  private readonly totals: Totals;
  /** e = 1/(1 + a × row count): how much of the prior mean each row keeps. */
  private readonly kept: Float64Array;
  /** diag(column counts) − K'F = U diag(s) U', with F = diag(a e) K. */
  private readonly s: Float64Array;
  private readonly u: DenseMatrix;
  /** The product F U: how much of each direction of U the row effects absorb. */
  private readonly p: DenseMatrix;
  /** The columns' totals of y and of 1, net of the rows, in the basis U. */
  private readonly ty: Float64Array;
  private readonly t1: Float64Array;
  private readonly traceWeights: Float64Array;
  private readonly pSquares: Float64Array;

  constructor({ counts }: Cells, totals: Totals, a: number) {
    const { rows: r, columns: c } = counts;
    const kept = totals.counts.rows.map((count) => 1 / (1 + a * count));
    const f = mapCells(counts, (count, i) => a * kept[i] * count);
    const { values, vectors } = symmetricEigen(
      mapCells(crossProduct(counts, f), (value, i, j) => (i === j ? totals.counts.columns[i] : 0) - value),
    );
    this.a = a;
    this.totals = totals;
    this.kept = kept;
    this.s = values.map((value) => Math.max(value, 0));
    this.u = createMatrix(c, c, allocate);
    this.u.data.set(vectors.data);
    this.p = multiply(f, vectors, allocate);
    this.ty = crossVector(
      this.u,
      crossVector(f, totals.values.rows).map((value, j) => totals.values.columns[j] - value),
    );
    this.t1 = crossVector(this.u, crossVector(counts, kept));
    this.pSquares = values.map((_, k) => dot(column(this.p, k), column(this.p, k)));
    this.traceWeights = this.pSquares.map(
      (squares, k) => c * squares + r - 2 * sumOf(column(this.p, k)) * sumOf(column(this.u, k)),
    );
  }

  /** Each weight times b/(1 + b s). */
  private damped(weights: Float64Array, b: number): Float64Array {
    const out = weights.slice();
    for (let k = 0; k < out.length; k++) out[k] *= b / (1 + b * this.s[k]);
    return out;
  }

  fit(b: number): Fit {
    const { a, kept, p, u } = this;
    const [ofY, ofOne] = [this.damped(this.ty, b), this.damped(this.t1, b)];
    const [rows, rowSlopes] = [multiplyVector(p, ofY), multiplyVector(p, ofOne)];
    for (let i = 0; i < rows.length; i++) {
      rows[i] = a * kept[i] * this.totals.values.rows[i] - rows[i];
      rowSlopes[i] += kept[i];
    }
    for (let k = 0; k < ofOne.length; k++) ofOne[k] = -ofOne[k];
    return {
      atZero: { rows, columns: multiplyVector(u, ofY) },
      slope: { rows: rowSlopes, columns: multiplyVector(u, ofOne) },
    };
  }

  /** The covariance of the estimate with an unbiased additive fit, summed over all cells, in units of sigma². */
  trace(b: number): number {
    return this.u.rows * this.a * sumOf(this.kept) + sumOf(this.damped(this.traceWeights, b));
  }

  /** The trace of the map from the observed means to their estimates. */
  degreesOfFreedom(b: number): number {
    const { a, kept, s, pSquares } = this;
    return (
      kept.length -
      sumOf(kept) +
      sumOf(
        this.damped(
          s.map((value, k) => value - (a > 0 ? pSquares[k] / a : 0)),
          b,
        ),
      )
    );
  }

  /** The forms 1'V⁻¹1, 1'V⁻¹y and y'V⁻¹y of the marginal covariance sigma² V, and log det V up to a constant. */
  marginal(b: number): { q11: number; q1y: number; qyy: number; logDeterminant: number } {
    const { a, kept, ty, t1, s, totals } = this;
    const ofY = this.damped(ty, b);
    return {
      q11: dot(totals.counts.rows, kept) - dot(t1, this.damped(t1, b)),
      q1y: dot(totals.values.rows, kept) - dot(t1, ofY),
      qyy:
        totals.squares -
        a *
          dot(
            kept,
            totals.values.rows.map((total) => total * total),
          ) -
        dot(ty, ofY),
      logDeterminant: sumOf(s.map((value) => Math.log1p(b * value))) - sumOf(kept.map(Math.log)),
    };
  }
}
