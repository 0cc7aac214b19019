import { type Allocator, column, createMatrix, type DenseMatrix } from "./matrix.js";
import { axpyAt, dotAt } from "./plain-kernels.js";
import { crossPanels, crossProduct } from "./products.js";
import { type Arena, allocateUnfilled, arenaOf, withWorkspace } from "./workspace.js";

/**
 * A column depends on the others when they leave less than this share of its squared length. A Gram matrix holds that
 * share to about 1e-16 times its size, so nearer to that the factor would be mostly rounding.
 */
const DEPENDENT_SHARE = 1e-11;
/** Rows of the factor finished per matrix product. */
const BLOCK = 16;

/** Finishes rows `first` to `first + height` of column j. `update` holds what the earlier rows take from them. */
function finishColumn(
  r: Float64Array,
  size: number,
  first: number,
  height: number,
  j: number,
  update: Float64Array,
  inverses: Float64Array,
): void {
  const top = first + j * size;
  const taken = (j - first) * height;
  const count = Math.min(height, j - first);
  for (let i = 0, left = first + first * size; i < count; i++, left += size) {
    let value = r[top + i] - update[taken + i];
    for (let l = 0; l < i; l++) value -= r[left + l] * r[top + l];
    r[top + i] = value * inverses[i];
  }
}

/** Overwrites the upper triangle of `r` with its factor. The row of a dependent column becomes zero. */
function factorInPlace(r: Float64Array, size: number, share: number): void {
  const update = new Float64Array(Math.min(BLOCK, size) * size);
  const inverses = new Float64Array(BLOCK);
  for (let first = 0; first < size; first += BLOCK) {
    const height = Math.min(BLOCK, size - first);
    const above = { data: r, offset: first * size, stride: size };
    if (first > 0) crossPanels({ ...above, columns: height }, { ...above, columns: size - first }, first, update);
    for (let j = first; j < size; j++) {
      finishColumn(r, size, first, height, j, update, inverses);
      const i = j - first;
      if (i >= height) continue;
      const top = first + j * size;
      const value = r[top + i] - update[i + i * height] - dotAt(r, top, r, top, i);
      const independent = value > share * r[top + i] && value > 0;
      r[top + i] = independent ? Math.sqrt(value) : 0;
      inverses[i] = independent ? 1 / r[top + i] : 0;
    }
  }
}

/** Where column j of a packed triangle starts: each column holds only its entries down to the diagonal. */
function startOf(j: number): number {
  return (j * (j + 1)) >>> 1;
}

function pack(r: Float64Array, size: number, kept: number[], out: Float64Array): void {
  for (let j = 0, at = 0; j < kept.length; j++) {
    for (let i = 0, top = kept[j] * size; i <= j; i++) out[at++] = r[top + kept[i]];
  }
}

/** The factor R of a positive definite A = R'R, with R upper triangular. Columns can be added and removed in O(k²). */
export class Cholesky {
  private order = 0;
  private readonly allocator: Allocator | undefined;
  private data: Float64Array;
  private arena: Arena | undefined = undefined;
  private address = 0;

  /**
   * An empty factor. It grows as needed; `capacity` only saves copying. With `allocate` its solves use SIMD, and it must
   * stay within one scope.
   */
  constructor(capacity = 8, allocator?: Allocator) {
    this.allocator = allocator;
    this.data = new Float64Array(0);
    this.reserve(capacity);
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
    return withWorkspace((): { factor: Cholesky; kept: number[] } => {
      const r = allocateUnfilled(size * size);
      r.set(matrix.data);
      factorInPlace(r, size, share);
      const kept: number[] = [];
      for (let j = 0; j < size; j++) if (r[j + j * size] > 0) kept.push(j);
      const factor = new Cholesky(kept.length);
      pack(r, size, kept, factor.data);
      factor.order = kept.length;
      return { factor, kept };
    });
  }

  /** The number of columns. */
  get size(): number {
    return this.order;
  }

  /** An independent copy. */
  clone(): Cholesky {
    return new Cholesky(this.order).assign(this);
  }

  /** Makes this factor a copy of another, in the memory that it has. */
  assign(other: Cholesky): this {
    this.order = 0;
    this.reserve(other.order);
    const length = startOf(other.order);
    this.data.set(length === other.data.length ? other.data : other.data.subarray(0, length));
    this.order = other.order;
    return this;
  }

  /**
   * Adds a last column to A, given its entries against the present columns and its diagonal entry. Returns false, and
   * changes nothing, if it depends on them.
   */
  append(cross: ArrayLike<number>, diagonal: number, share: number = DEPENDENT_SHARE): boolean {
    const size = this.order;
    this.reserve(size + 1);
    const { data, arena, address } = this;
    const top = startOf(size);
    for (let i = 0; i < size; i++) data[top + i] = cross[i];
    if (arena) arena.kernels.solveLower(address, size, address + 8 * top);
    else this.forward(data, top);
    const rest = diagonal - dotAt(data, top, data, top, size);
    if (!(rest > share * diagonal && rest > 0)) return false;
    data[top + size] = Math.sqrt(rest);
    this.order++;
    return true;
  }

  /** Removes a row and column of A, by Givens rotations; the later ones move up by one. */
  remove(position: number): void {
    const { data } = this;
    const size = --this.order;
    for (let j = position, top = startOf(j); j < size; top += ++j) {
      data.copyWithin(top, top + j + 1, top + j + 1 + position);
    }
    for (let i = position; i < size; i++) {
      const corner = startOf(i + 1) + i;
      const length = Math.sqrt(data[corner] * data[corner] + data[corner + 1] * data[corner + 1]);
      const cosine = data[corner] / length;
      const sine = data[corner + 1] / length;
      // Row i of column j is now final, and moves to column j − 1.
      for (let j = i + 1, at = corner; j <= size; at += ++j) {
        const upper = data[at];
        data[at - j] = cosine * upper + sine * data[at + 1];
        data[at + 1] = cosine * data[at + 1] - sine * upper;
      }
    }
  }

  /** Solves R'z = b. `out` may be `b`; only the first `size` entries of each are used. */
  solveLower(b: ArrayLike<number>, out: Float64Array = new Float64Array(this.order)): Float64Array {
    return this.substitute(b, out, true, false);
  }

  /** Solves Rx = b. `out` may be `b`; only the first `size` entries of each are used. */
  solveUpper(b: ArrayLike<number>, out: Float64Array = new Float64Array(this.order)): Float64Array {
    return this.substitute(b, out, false, true);
  }

  /** Solves Ax = b. `out` may be `b`; only the first `size` entries of each are used. */
  solve(b: ArrayLike<number>, out: Float64Array = new Float64Array(this.order)): Float64Array {
    return this.substitute(b, out, true, true);
  }

  /** A⁻¹. */
  inverse(): DenseMatrix {
    const { data, order } = this;
    // A⁻¹ = W'W with W = (R')⁻¹, whose column j is zero above row j.
    const w = createMatrix(order, order);
    for (let j = 0; j < order; j++) {
      const top = j + j * order;
      for (let i = j; i < order; i++) {
        const known = dotAt(data, j + startOf(i), w.data, top, i - j);
        w.data[i + j * order] = ((i === j ? 1 : 0) - known) / data[i + startOf(i)];
      }
    }
    return crossProduct(w);
  }

  /** log det A. */
  logDeterminant(): number {
    let total = 0;
    for (let j = 0; j < this.order; j++) total += Math.log(this.data[j + startOf(j)]);
    return 2 * total;
  }

  /** A copy of R. */
  upper(): DenseMatrix {
    const out = createMatrix(this.order, this.order);
    for (let j = 0; j < this.order; j++) column(out, j).set(this.data.subarray(startOf(j), startOf(j + 1)));
    return out;
  }

  private substitute(b: ArrayLike<number>, out: Float64Array, lower: boolean, upper: boolean): Float64Array {
    const { arena, address, order } = this;
    const work = arena ? arena.heap : out;
    if (work !== b) for (let i = 0; i < order; i++) work[i] = b[i];
    if (!arena) {
      if (lower) this.forward(out, 0);
      if (upper) this.backward(out);
      return out;
    }
    if (lower) arena.kernels.solveLower(address, order, 0);
    if (upper) arena.kernels.solveUpper(address, order, 0);
    for (let i = 0; i < order; i++) out[i] = work[i];
    return out;
  }

  private forward(v: Float64Array, at: number): void {
    const { data, order } = this;
    for (let i = 0, top = 0; i < order; top += ++i)
      v[at + i] = (v[at + i] - dotAt(data, top, v, at, i)) / data[top + i];
  }

  private backward(v: Float64Array): void {
    const { data, order } = this;
    for (let j = order - 1, top = startOf(j); j >= 0; top -= j--) {
      v[j] /= data[top + j];
      axpyAt(-v[j], data, top, v, 0, j);
    }
  }

  private reserve(order: number): void {
    if (startOf(order) <= this.data.length) return;
    const length = Math.max(startOf(order), 2 * this.data.length);
    const data = this.allocator ? this.allocator(length) : new Float64Array(length);
    data.set(this.data);
    this.data = data;
    this.arena = this.allocator && arenaOf(data);
    this.address = data.byteOffset;
  }
}
