import { column, createMatrix, type DenseMatrix } from "./matrix.js";
import { axpyAt, dotAt } from "./plain-kernels.js";
import { crossPanels, crossProduct } from "./products.js";

/**
 * A column depends on the others when they leave less than this share of its squared length. A Gram matrix holds that
 * share to about 1e-16 times its size, so nearer to that the factor would be mostly rounding.
 */
const DEPENDENT_SHARE = 1e-11;
/** Rows of the factor finished per matrix product. */
const BLOCK = 16;

/** Overwrites the upper triangle of `r` with its factor. The row of a dependent column becomes zero. */
function factorInPlace(r: Float64Array, size: number, share: number): void {
  const update = new Float64Array(Math.min(BLOCK, size) * size);
  const inverses = new Float64Array(BLOCK);
  for (let first = 0; first < size; first += BLOCK) {
    const height = Math.min(BLOCK, size - first);
    const above = { data: r, offset: first * size, stride: size };
    if (first > 0) crossPanels({ ...above, columns: height }, { ...above, columns: size - first }, first, update);
    for (let j = first; j < size; j++) {
      const top = first + j * size;
      const count = Math.min(height, j - first + 1);
      for (let i = 0; i < count; i++) {
        const left = first + (first + i) * size;
        let value = r[top + i] - update[i + (j - first) * height];
        for (let l = 0; l < i; l++) value -= r[left + l] * r[top + l];
        if (first + i < j) {
          r[top + i] = value * inverses[i];
        } else {
          const independent = value > share * r[top + i] && value > 0;
          r[top + i] = independent ? Math.sqrt(value) : 0;
          inverses[i] = independent ? 1 / r[top + i] : 0;
        }
      }
    }
  }
}

/** The factor R of a positive definite A = R'R, with R upper triangular. Columns can be added and removed in O(k²). */
export class Cholesky {
  private order = 0;
  private stride: number;
  private data: Float64Array;

  /** An empty factor. It grows as needed; `capacity` only saves copying. */
  constructor(capacity = 8) {
    this.stride = Math.max(capacity, 1);
    this.data = new Float64Array(this.stride * this.stride);
  }

  /**
   * Factors a symmetric matrix from its upper triangle. Undefined if it is not positive definite: if the earlier
   * columns leave at most `share` (1e-11) of some diagonal entry.
   */
  static of(matrix: DenseMatrix, share: number = DEPENDENT_SHARE): Cholesky | undefined {
    const { factor } = Cholesky.ofIndependent(matrix, share);
    return factor.size === matrix.rows ? factor : undefined;
  }

  /** Factors a semidefinite matrix on the columns `kept`, leaving out each one that depends on earlier ones. */
  static ofIndependent(
    matrix: DenseMatrix,
    share: number = DEPENDENT_SHARE,
  ): {
    /** The factor of the kept rows and columns. */
    factor: Cholesky;
    /** Ascending; their number is the rank. */
    kept: number[];
  } {
    const size = matrix.rows;
    const factor = new Cholesky(size);
    const r = factor.data;
    r.set(matrix.data);
    factorInPlace(r, size, share);
    const kept: number[] = [];
    for (let j = 0; j < size; j++) if (r[j + j * size] > 0) kept.push(j);
    if (kept.length < size) {
      for (let j = 0; j < kept.length; j++) for (let i = 0; i <= j; i++) r[i + j * size] = r[kept[i] + kept[j] * size];
    }
    factor.order = kept.length;
    return { factor, kept };
  }

  /** The number of columns. */
  get size(): number {
    return this.order;
  }

  /** An independent copy. */
  clone(): Cholesky {
    const copy = new Cholesky(this.stride);
    copy.data.set(this.data);
    copy.order = this.order;
    return copy;
  }

  /**
   * Adds a last column to A, given its entries against the present columns and its diagonal entry. Returns false, and
   * changes nothing, if it depends on them.
   */
  append(cross: ArrayLike<number>, diagonal: number, share: number = DEPENDENT_SHARE): boolean {
    const size = this.order;
    if (size === this.stride) this.grow();
    const { data, stride } = this;
    const top = size * stride;
    let rest = diagonal;
    for (let i = 0; i < size; i++) {
      const value = (cross[i] - dotAt(data, i * stride, data, top, i)) / data[i + i * stride];
      data[top + i] = value;
      rest -= value * value;
    }
    if (!(rest > share * diagonal && rest > 0)) return false;
    data[top + size] = Math.sqrt(rest);
    this.order++;
    return true;
  }

  /** Removes a row and column of A, by Givens rotations; the later ones move up by one. */
  remove(position: number): void {
    const { data, stride } = this;
    const size = --this.order;
    data.copyWithin(position * stride, (position + 1) * stride, (size + 1) * stride);
    for (let i = position; i < size; i++) {
      const corner = i + i * stride;
      const length = Math.sqrt(data[corner] * data[corner] + data[corner + 1] * data[corner + 1]);
      const cosine = data[corner] / length;
      const sine = data[corner + 1] / length;
      for (let at = corner; at < size * stride; at += stride) {
        const upper = data[at];
        data[at] = cosine * upper + sine * data[at + 1];
        data[at + 1] = cosine * data[at + 1] - sine * upper;
      }
    }
  }

  /** Solves R'z = b. `out` may be `b`; only the first `size` entries of each are used. */
  solveLower(b: ArrayLike<number>, out: Float64Array = new Float64Array(this.order)): Float64Array {
    const { data, stride, order } = this;
    for (let i = 0; i < order; i++) out[i] = (b[i] - dotAt(data, i * stride, out, 0, i)) / data[i + i * stride];
    return out;
  }

  /** Solves Rx = b. `out` may be `b`; only the first `size` entries of each are used. */
  solveUpper(b: ArrayLike<number>, out: Float64Array = new Float64Array(this.order)): Float64Array {
    const { data, stride, order } = this;
    if (out !== b) for (let i = 0; i < order; i++) out[i] = b[i];
    for (let j = order - 1; j >= 0; j--) {
      out[j] /= data[j + j * stride];
      axpyAt(-out[j], data, j * stride, out, 0, j);
    }
    return out;
  }

  /** Solves Ax = b. `out` may be `b`; only the first `size` entries of each are used. */
  solve(b: ArrayLike<number>, out: Float64Array = new Float64Array(this.order)): Float64Array {
    return this.solveUpper(this.solveLower(b, out), out);
  }

  /** A⁻¹. */
  inverse(): DenseMatrix {
    const { data, stride, order } = this;
    // A⁻¹ = W'W with W = (R')⁻¹, whose column j is zero above row j.
    const w = createMatrix(order, order);
    for (let j = 0; j < order; j++) {
      const top = j + j * order;
      for (let i = j; i < order; i++) {
        const known = dotAt(data, j + i * stride, w.data, top, i - j);
        w.data[i + j * order] = ((i === j ? 1 : 0) - known) / data[i + i * stride];
      }
    }
    return crossProduct(w);
  }

  /** log det A. */
  logDeterminant(): number {
    let total = 0;
    for (let j = 0; j < this.order; j++) total += Math.log(this.data[j + j * this.stride]);
    return 2 * total;
  }

  /** A copy of R. */
  upper(): DenseMatrix {
    const out = createMatrix(this.order, this.order);
    for (let j = 0; j < this.order; j++)
      column(out, j).set(this.data.subarray(j * this.stride, j * this.stride + j + 1));
    return out;
  }

  private grow(): void {
    const stride = Math.ceil(1.5 * this.stride) + 4;
    const data = new Float64Array(stride * stride);
    for (let j = 0; j < this.order; j++)
      data.set(this.data.subarray(j * this.stride, j * this.stride + j + 1), j * stride);
    this.stride = stride;
    this.data = data;
  }
}
