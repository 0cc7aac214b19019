import { Cholesky } from "@selinf/numerics";
import { type Design, gather, scatter, usedColumns, usedCount } from "@selinf/solvers";

/** With this many rows per column, least squares has at most about 25% more variance than if the others were known. */
const ROWS_PER_COLUMN = 5;

/** Whether least squares costs so little that no bias should be accepted for a shorter interval. */
export function hasRowsToSpare(design: Design): boolean {
  return design.n >= ROWS_PER_COLUMN * usedCount(design);
}

/** The columns that do not depend on earlier ones, with the factor of their Gram matrix. */
export function basisOf(design: Design): { basis: number[]; factor: Cholesky } {
  const used = usedColumns(design);
  const { factor, kept } = Cholesky.ofIndependent(design.gram.block(used, used));
  return { basis: kept.map((at) => used[at]), factor };
}

/** The least-squares fit for `linear` = X'y/n, with 0 for each column outside the basis. */
export function leastSquaresFit(
  design: Design,
  linear: Float64Array,
): { active: number[]; coefficients: Float64Array } {
  const { basis, factor } = basisOf(design);
  return { active: basis, coefficients: scatter(basis, factor.solve(gather(linear, basis)), design.p) };
}
