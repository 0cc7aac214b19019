import {
  allocate,
  axpy,
  column,
  crossProduct,
  crossVector,
  type DenseMatrix,
  dot,
  multiplyVector,
  QR,
} from "@selinf/numerics";
import { type Design, type Gram, scatter } from "@selinf/solvers";
import { scaleBy } from "../shared/scores.js";

/** A design with some directions regressed out of every column. The projected columns are never formed. */
export interface Projection {
  readonly gram: Gram;
  /** A vector with those directions removed. */
  apply(vector: Float64Array): Float64Array;
}

/** A column with less than this share of its squared length left is rounding, and cannot enter a fit. */
const SPENT = 1e-11;

export function projectOut({ n, p, x }: Design, gram: Gram, directions: DenseMatrix): Projection {
  if (directions.columns === 0) return { gram, apply: (vector) => vector };
  const qr = new QR(directions);
  // G − B'B, with B = Q'X/√n.
  const removed = crossProduct(qr.basis(), x, allocate);
  scaleBy(removed.data, 1 / Math.sqrt(n));
  const multiply = (columns: readonly number[], values: ArrayLike<number>, out?: Float64Array): Float64Array => {
    const product = gram.multiply(columns, values, out);
    axpy(-1, crossVector(removed, multiplyVector(removed, scatter(columns, values, p))), product);
    return product;
  };
  return {
    apply: (vector) => qr.residual(vector),
    gram: {
      diagonal: gram.diagonal.map((value, j) => {
        const left = value - dot(column(removed, j), column(removed, j));
        return left > SPENT * value ? left : 0;
      }),
      maxRank: gram.maxRank,
      column: (j) => multiply([j], [1]),
      block(rows: readonly number[], columns: readonly number[]): DenseMatrix {
        const block = gram.block(rows, columns);
        const size = removed.rows;
        for (const [at, j] of columns.entries()) {
          for (let i = 0; i < rows.length; i++) {
            let sum = 0;
            for (let k = 0; k < size; k++) sum += removed.data[k + rows[i] * size] * removed.data[k + j * size];
            block.data[i + at * rows.length] -= sum;
          }
        }
        return block;
      },
      multiply,
    },
  };
}
