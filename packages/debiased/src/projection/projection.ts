import { allocate, column, crossProduct, type DenseMatrix, dot, multiply, QR } from "@selinf/numerics";
import { cachedGram, type Design, type Gram, gramFor } from "@selinf/solvers";

/** A design with some directions regressed out of every column. */
export interface Projection {
  readonly gram: Gram;
  /** A vector with those directions removed. */
  apply(vector: Float64Array): Float64Array;
}

/** A column with less than this share of its squared length left is rounding, and cannot enter a fit. */
const SPENT = 1e-18;

/** `passes` is about how many products with the Gram matrix will follow. */
export function projectOut({ n, x, gram }: Design, directions: DenseMatrix, passes: number): Projection {
  const qr = new QR(directions);
  if (qr.rank === 0) return { gram: gramFor({ x, gram }, passes), apply: (vector) => vector };
  const basis = qr.basis();
  const left = multiply(basis, crossProduct(basis, x), allocate);
  for (let at = 0; at < left.data.length; at++) left.data[at] = x.data[at] - left.data[at];
  for (const [j, size] of gram.diagonal.entries()) {
    if (dot(column(left, j), column(left, j)) <= SPENT * n * size) column(left, j).fill(0);
  }
  return {
    gram: gramFor({ x: left, gram: cachedGram(left, gram.maxRank) }, passes),
    apply: (vector) => qr.residual(vector),
  };
}
