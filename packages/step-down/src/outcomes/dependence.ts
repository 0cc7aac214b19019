import { column, type DenseMatrix, norm } from "@selinf/numerics";
import { Matrix, SingularValueDecomposition } from "ml-matrix";

/** A part of the null vector below this is rounding. */
const NEGLIGIBLE_PART = 1e-6;

/** The columns in the dependence that column `last` is the first to complete: those in the null vector of X up to it. */
export function dependenceEndingAt(x: DenseMatrix, last: number): number[] {
  const units = Array.from({ length: last + 1 }, (_, j) => {
    const length = norm(column(x, j)) || 1;
    return Array.from(column(x, j), (value) => value / length);
  });
  const { rightSingularVectors } = new SingularValueDecomposition(new Matrix(units).transpose(), {
    computeLeftSingularVectors: false,
  });
  return rightSingularVectors.getColumn(last).flatMap((part, j) => (Math.abs(part) > NEGLIGIBLE_PART ? [j] : []));
}
