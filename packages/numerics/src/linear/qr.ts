import { type Allocator, column, createMatrix, type DenseMatrix } from "./matrix.js";
import { axpyAt, dotAt } from "./plain-kernels.js";
import { spend } from "./pulse.js";
import { axpy, dot } from "./vector-kernels.js";
import { allocate, withWorkspace } from "./workspace.js";

/** A column depends on the earlier ones when they leave less than this share of its length: rounding leaves about 1e-15. */
const DEPENDENT_SHARE = 1e-9;

/** Householder QR that reveals the rank by passing over each column that depends on earlier ones. */
export class QR {
  /** The independent columns, ascending. */
  readonly kept: number[] = [];
  private readonly columns: number;
  /** Column i holds R above the diagonal and, from the diagonal down, u of the reflection I − uu'. */
  private readonly packed: DenseMatrix;
  private readonly diagonal: number[] = [];

  /** Factors a copy of the matrix. A column with at most `share` (1e-9) of its length left counts as dependent. */
  constructor(matrix: DenseMatrix, share: number = DEPENDENT_SHARE) {
    const { rows, columns } = matrix;
    this.columns = columns;
    this.packed = withWorkspace(() => {
      const work = createMatrix(rows, Math.min(rows, columns), allocate);
      const reflections: Float64Array[] = [];
      for (let j = 0; j < columns && this.rank < rows; j++) {
        const rank = this.rank;
        spend(2 * rank * rows);
        const current = column(work, rank);
        current.set(column(matrix, j));
        const original = Math.sqrt(dot(current, current));
        for (let i = 0; i < rank; i++) {
          const part = current.subarray(i);
          axpy(-dot(reflections[i], part), reflections[i], part);
        }
        const u = current.subarray(rank);
        const length = Math.sqrt(dot(u, u));
        if (!(length > share * original)) continue;
        const pivot = u[0] > 0 ? -length : length;
        const scale = 1 / Math.sqrt(length * (length + Math.abs(u[0])));
        u[0] -= pivot;
        for (let i = 0; i < u.length; i++) u[i] *= scale;
        reflections.push(u);
        this.diagonal.push(pivot);
        this.kept.push(j);
      }
      return { rows, columns: this.rank, data: work.data.slice(0, rows * this.rank) };
    });
  }

  /** The number of independent columns. */
  get rank(): number {
    return this.kept.length;
  }

  /** Q'y, for the square Q: the first `rank` entries lie in the span of the columns, the rest outside it. */
  rotate(y: ArrayLike<number>): Float64Array {
    const out = new Float64Array(y);
    for (let i = 0; i < this.rank; i++) this.reflect(i, out);
    return out;
  }

  /** Qz, the inverse of {@link QR.rotate}. */
  rotateBack(z: ArrayLike<number>): Float64Array {
    const out = new Float64Array(z);
    for (let i = this.rank - 1; i >= 0; i--) this.reflect(i, out);
    return out;
  }

  /** The least-squares coefficients, with 0 for each dependent column. */
  solve(y: ArrayLike<number>): Float64Array {
    const z = this.rotate(y);
    const out = new Float64Array(this.columns);
    for (let j = this.rank - 1; j >= 0; j--) {
      const value = z[j] / this.diagonal[j];
      out[this.kept[j]] = value;
      axpyAt(-value, this.packed.data, j * this.packed.rows, z, 0, j);
    }
    return out;
  }

  /** y minus its projection on the columns. */
  residual(y: ArrayLike<number>): Float64Array {
    return this.rotateBack(this.rotate(y).fill(0, 0, this.rank));
  }

  /** An orthonormal basis of the span: the first `rank` columns of Q. */
  basis(allocator?: Allocator): DenseMatrix {
    const out = createMatrix(this.packed.rows, this.rank, allocator);
    for (let j = 0; j < this.rank; j++) {
      const unit = column(out, j);
      unit[j] = 1;
      for (let i = j; i >= 0; i--) this.reflect(i, unit);
    }
    return out;
  }

  /** R, such that the kept columns equal `basis()` times R. */
  upper(): DenseMatrix {
    const out = createMatrix(this.rank, this.rank);
    for (let j = 0; j < this.rank; j++) {
      out.data.set(column(this.packed, j).subarray(0, j), j * this.rank);
      out.data[j + j * this.rank] = this.diagonal[j];
    }
    return out;
  }

  private reflect(i: number, vector: Float64Array): void {
    const { rows, data } = this.packed;
    if (vector.length !== rows) throw new RangeError(`Expected a vector of length ${rows}, not ${vector.length}.`);
    const at = i + i * rows;
    axpyAt(-dotAt(data, at, vector, i, rows - i), data, at, vector, i, rows - i);
  }
}

/** A least-squares fit. */
export interface LeastSquaresFit {
  /** One per column; 0 for a column that depends on earlier ones. */
  readonly coefficients: Float64Array;
  /** y minus the fitted values. */
  readonly residual: Float64Array;
  /** The number of independent columns. */
  readonly rank: number;
}

/** Minimises ‖y − Xb‖ by {@link QR}. */
export function leastSquares(x: DenseMatrix, y: ArrayLike<number>): LeastSquaresFit {
  const qr = new QR(x);
  return { coefficients: qr.solve(y), residual: qr.residual(y), rank: qr.rank };
}
