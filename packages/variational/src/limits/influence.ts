import {
  allocate,
  axpy,
  Cholesky,
  column,
  createMatrix,
  crossVector,
  type DenseMatrix,
  multiplyVector,
  norm,
} from "@selinf/numerics";
import { gather, scatter } from "@selinf/solvers";
import type { Problem, Solution } from "../fit/solution.js";
import { factorCurvature, stiffnessOf } from "./linearize.js";

/** Once the free columns are this many times less collinear than they have been, the updates have lost digits. */
const CANCELLED = 100;

/**
 * The linearisation along the lasso's path. Output j answers row i by r_i z_ij, less its mean, where Z depends on the
 * support alone: with H = G + ridge on the free columns A, it is X_A H⁻¹ on A, and X − X_A H⁻¹ G_A elsewhere. A knot
 * changes Z by rank one, so a point costs O(np) where `linearize` takes O(npk).
 */
export class PathInfluence {
  readonly isFree: Uint8Array;
  private readonly z: DenseMatrix;
  /** The diagonal of H⁻¹ on the free columns, and of its Schur complement on the others. */
  private readonly diagonal: Float64Array;
  private readonly scratch: Float64Array;
  private free: number[] = [];
  private factor = new Cholesky();
  /** The largest variance inflation since Z was last made afresh. */
  private peak = 1;

  /** It uses `allocate`. */
  constructor(private readonly problem: Problem) {
    const { n, p } = problem.design;
    this.isFree = new Uint8Array(p);
    this.z = createMatrix(n, p, allocate);
    this.diagonal = new Float64Array(p);
    this.scratch = allocate(n);
    this.reset();
  }

  /** Frees the active columns of a lasso fit, and no others. `report` is called for each one that it frees. */
  moveTo(solution: Solution, report?: () => void): void {
    const active = new Set(solution.active);
    const leaving = this.free.filter((j) => !active.has(j));
    for (const j of leaving) this.hold(j);
    if (leaving.length > 0 && CANCELLED * this.inflation() < this.peak) this.reset();
    for (const j of active) {
      if (this.isFree[j]) continue;
      report?.();
      this.release(j, solution);
    }
  }

  /** Each column's curvature once the other free columns have adjusted. */
  stiffness(): Float64Array {
    const { gram } = this.problem.design;
    return this.diagonal.map((value, j) => (this.isFree[j] ? 1 / value : stiffnessOf(value, gram.diagonal[j])));
  }

  /** The standard error of the intercept, then of each column's output. */
  errors({ residual, means }: Solution): Float64Array {
    const { z, scratch, free } = this;
    const { rows: n, columns: p, data } = z;
    const scale = 1 / Math.sqrt(n * (n - 1));
    const totals = crossVector(z, residual);
    const errors = new Float64Array(p + 1);
    for (let j = 0; j < p; j++) {
      const mean = totals[j] / n;
      for (let i = 0, at = j * n; i < n; i++, at++) scratch[i] = residual[i] * data[at] - mean;
      errors[j + 1] = scale * norm(scratch);
    }
    const shift = multiplyVector(z, scatter(free, gather(means, free), p));
    const meanShift = free.reduce((sum, j) => sum + (means[j] * totals[j]) / n, 0);
    for (let i = 0; i < n; i++) scratch[i] = residual[i] * (1 - shift[i]) + meanShift;
    errors[0] = scale * norm(scratch);
    return errors;
  }

  private reset(): void {
    const { design, ridge } = this.problem;
    this.z.data.set(design.x.data);
    this.diagonal.set(design.gram.diagonal.map((value) => value + ridge));
    this.isFree.fill(0);
    [this.free, this.factor, this.peak] = [[], new Cholesky(), 1];
  }

  private inflation(): number {
    const { gram } = this.problem.design;
    return this.free.reduce((top, j) => Math.max(top, this.diagonal[j] * gram.diagonal[j]), 1);
  }

  private release(m: number, solution: Solution): void {
    const { design, ridge } = this.problem;
    const stiffness = this.sweep(m, 1);
    const own = column(this.z, m);
    for (let i = 0; i < own.length; i++) own[i] /= stiffness;
    this.diagonal[m] = 1 / stiffness;
    const isIndependent = this.factor.append(gather(design.gram.column(m), this.free), design.gram.diagonal[m] + ridge);
    this.free.push(m);
    this.isFree[m] = 1;
    // This names the columns that depend on each other.
    if (!isIndependent) this.factor = factorCurvature(solution, this.free);
    this.peak = Math.max(this.peak, this.inflation());
  }

  private hold(m: number): void {
    const position = this.free.indexOf(m);
    this.factor.remove(position);
    this.free.splice(position, 1);
    this.isFree[m] = 0;
    this.diagonal[m] = this.sweep(m, -1);
  }

  /**
   * Gives the other columns the change that freeing column m makes (1), or takes it back (−1). It leaves column m as one
   * that is not free, and returns its curvature. The change comes from G, not from Z, so errors in Z do not feed on themselves.
   */
  private sweep(m: number, sign: 1 | -1): number {
    const { z, free, isFree, diagonal } = this;
    const { x, gram, p } = this.problem.design;
    const entries = gram.column(m);
    const solved = this.factor.solve(gather(entries, free));
    const loads = gram.multiply(free, solved).map((explained, j) => entries[j] - explained);
    for (const [i, j] of free.entries()) loads[j] = solved[i];
    const stiffness = loads[m] + this.problem.ridge;
    const own = multiplyVector(x, scatter([...free, m], [...solved.map((value) => -value), 1], p), column(z, m));
    for (let j = 0; j < p; j++) {
      if (j === m) continue;
      const share = (sign * loads[j]) / stiffness;
      axpy(-share, own, column(z, j));
      diagonal[j] += (isFree[j] ? share : -share) * loads[j];
    }
    return stiffness;
  }
}
