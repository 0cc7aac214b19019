import { axpy, dot } from "@selinf/numerics";
import type { Gram } from "@selinf/solvers";

/** A column with less than this share of its squared length outside the model lies in it, as in `Cholesky`. */
const DEPENDENT_SHARE = 1e-11;

/** A vector v, after the model's columns have been projected out of it. */
export interface Remainder {
  /** x_j'(I − P)v/n for every column j. */
  readonly values: Float64Array;
  /** The coordinates of Pv on the model's orthonormal axes. */
  readonly scores: readonly number[];
}

/**
 * The columns in a model, in order of entry, and what is left of all the others. Axis m is the part of the m-th column
 * that is new, and `rows[m]` holds every column's product with it, so a step costs O(kp) and no n-vector is kept.
 */
export class Projection {
  /** The first extension made, which is the one on the observed path: every line passes through it again. */
  private next?: Projection;

  private constructor(
    private readonly gram: Gram,
    readonly columns: readonly number[],
    readonly rows: readonly Float64Array[],
    /** The root mean square of each column outside the model; 0 for one that lies in it. */
    readonly lengths: Float64Array,
  ) {}

  static empty(gram: Gram): Projection {
    return new Projection(gram, [], [], gram.diagonal.map(Math.sqrt));
  }

  /** The model with one more column, whose length must not be 0. */
  with(column: number): Projection {
    if (this.next?.columns.at(-1) === column) return this.next;
    const { gram, columns, rows } = this;
    const row = gram.column(column).slice();
    for (const earlier of rows) axpy(-earlier[column], earlier, row);
    const length = this.lengths[column];
    const lengths = new Float64Array(row.length);
    const saturated = columns.length + 1 >= gram.maxRank;
    for (let j = 0; j < row.length; j++) {
      row[j] /= length;
      const squared = this.lengths[j] ** 2 - row[j] ** 2;
      if (!saturated && squared > DEPENDENT_SHARE * gram.diagonal[j]) lengths[j] = Math.sqrt(squared);
    }
    row[column] = length;
    lengths[column] = 0;
    const extended = new Projection(gram, [...columns, column], [...rows, row], lengths);
    this.next ??= extended;
    return extended;
  }

  /** Takes the next axis out of a remainder, so that its column's value becomes `kept`. */
  advance({ values, scores }: Remainder, kept = 0): Remainder {
    const row = this.rows[scores.length];
    const column = this.columns[scores.length];
    const score = (values[column] - kept) / row[column];
    if (score === 0) return { values, scores: [...scores, 0] };
    const reduced = values.slice();
    axpy(-score, row, reduced);
    return { values: reduced, scores: [...scores, score] };
  }

  /** The remainder of the vector v whose X'v/n is `cross`. */
  remainder(cross: Float64Array, kept?: readonly number[]): Remainder {
    return this.columns.reduce<Remainder>((rest, _, m) => this.advance(rest, kept?.[m]), { values: cross, scores: [] });
  }

  /** The coefficients of the model's columns that give these coordinates. */
  coefficients(scores: ArrayLike<number>): Float64Array {
    const { columns, rows } = this;
    const out = Float64Array.from(scores);
    for (let m = columns.length - 1; m >= 0; m--) {
      for (let l = m + 1; l < columns.length; l++) out[m] -= rows[m][columns[l]] * out[l];
      out[m] /= rows[m][columns[m]];
    }
    return out;
  }

  /** The coordinates of the vector in the model whose products with its columns are `products`. */
  private scores(products: ArrayLike<number>): Float64Array {
    const { columns, rows } = this;
    const out = Float64Array.from(products);
    for (let m = 0; m < columns.length; m++) {
      for (let l = 0; l < m; l++) out[m] -= rows[l][columns[m]] * out[l];
      out[m] /= rows[m][columns[m]];
    }
    return out;
  }

  /** Solves with the model's Gram matrix. */
  solve(products: ArrayLike<number>): Float64Array {
    return this.coefficients(this.scores(products));
  }

  /** X'd/n for the direction d that raises the coefficient at `position` by 1. It is exactly 0 on the other members. */
  lineCross(position: number): Float64Array {
    const scores = this.scores(this.columns.map((_, m) => Number(m === position)));
    const variance = dot(scores, scores);
    const cross = new Float64Array(this.lengths.length);
    for (let m = position; m < scores.length; m++) axpy(scores[m] / variance, this.rows[m], cross);
    for (const [m, j] of this.columns.entries()) if (m !== position) cross[j] = 0;
    return cross;
  }
}
