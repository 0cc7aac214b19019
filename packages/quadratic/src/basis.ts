import { allocate, axpy, crossVector, type DenseMatrix, multiplyVector, norm } from "@selinf/numerics";
import { RANK_TOLERANCE } from "./grouped-design.js";

/** An orthonormal basis that grows by Gram-Schmidt. */
export class Basis {
  rank = 0;
  private readonly rows: number;
  private data: Float64Array;

  constructor(rows: number) {
    this.rows = rows;
    this.data = new Float64Array(0);
  }

  /** The vectors so far, as a view. */
  get matrix(): DenseMatrix {
    return { rows: this.rows, columns: this.rank, data: this.data.subarray(0, this.rows * this.rank) };
  }

  /** A vector's coordinates, and what they leave. The second pass restores the orthogonality that cancellation loses. */
  split(vector: Float64Array): { coordinates: Float64Array; rest: Float64Array } {
    const { matrix } = this;
    const rest = vector.slice();
    const coordinates = new Float64Array(this.rank);
    const fitted = new Float64Array(this.rows);
    for (let pass = 0; pass < 2 && this.rank > 0; pass++) {
      const part = crossVector(matrix, rest);
      axpy(-1, multiplyVector(matrix, part, fitted), rest);
      axpy(1, part, coordinates);
    }
    return { coordinates, rest };
  }

  /** Takes in a vector of unit length, unless it lies in the span already, and returns its coordinates. */
  add(unit: Float64Array): number[] {
    const { coordinates, rest } = this.split(unit);
    const length = norm(rest);
    if (!(length > RANK_TOLERANCE)) return [...coordinates];
    const start = this.rows * this.rank++;
    if (start === this.data.length) {
      const larger = allocate(2 * this.rows * this.rank);
      larger.set(this.data);
      this.data = larger;
    }
    for (let i = 0; i < this.rows; i++) this.data[start + i] = rest[i] / length;
    return [...coordinates, length];
  }
}
