import { axpy, column, createMatrix, crossVector, type DenseMatrix, multiplyVector, QR } from "@selinf/numerics";
import { Basis } from "./basis.js";
import { type Block, columnsOf, type GroupedDesign, partOf, RANK_TOLERANCE } from "./grouped-design.js";

/** The space in which one group is tested. */
export interface TestedSpace {
  /** Its dimension; 0 for an aliased group. */
  readonly df: number;
  /** The projection of the response on it, in the coordinates of the model's basis. */
  readonly projection: Float64Array;
}

/** The least-squares model of some groups, in an orthonormal basis Q that follows their order of entry. */
export class Model {
  readonly basis: Basis;
  /** For each group, the columns of Q that it brought. */
  readonly blocks: Block[] = [];
  /** The response's coordinates Q'y in the model's orthonormal basis Q. */
  readonly response: number[] = [];
  /** y − QQ'y. It is replaced, not overwritten, when a group enters. */
  residual: Float64Array;
  /** For each group, Q' times an orthonormal basis of its span; zeros at the end are left off. */
  private readonly spans: number[][][] = [];
  private readonly design: GroupedDesign;

  constructor(design: GroupedDesign, groups: readonly number[] = []) {
    this.design = design;
    this.basis = new Basis(design.n);
    this.residual = design.y;
    for (const group of groups) this.add(group);
  }

  /** Enters a group, and returns the columns of Q that it brought. */
  add(group: number): DenseMatrix {
    const own = new QR(columnsOf(this.design.x, this.design.groups[group]), RANK_TOLERANCE).basis();
    const start = this.basis.rank;
    this.spans.push(Array.from({ length: own.columns }, (_, j) => this.basis.add(column(own, j))));
    const block = { start, size: this.basis.rank - start };
    this.blocks.push(block);
    const { coordinates, rest } = this.basis.split(this.residual);
    for (const value of partOf(coordinates, block)) this.response.push(value);
    this.residual = rest;
    return columnsOf(this.basis.matrix, block);
  }

  /** The rank of the first `count` groups. */
  rankOf(count: number): number {
    return this.blocks[count]?.start ?? this.basis.rank;
  }

  /** The vector with these first coordinates. */
  vectorAt(coordinates: Float64Array): Float64Array {
    return multiplyVector(columnsOf(this.basis.matrix, { start: 0, size: coordinates.length }), coordinates);
  }

  /** The span of the group that entered at `position`, after regressing out the rest of the first `count`. */
  tested(position: number, count: number): TestedSpace {
    const rank = this.rankOf(count);
    const response = Float64Array.from(this.response.slice(0, rank));
    const block = this.blocks[position];
    if (position === count - 1) return { df: block.size, projection: response.fill(0, 0, block.start) };
    const spans = this.spans.slice(0, count);
    const columns = spans.flat();
    if (columns.length === rank) {
      const space = new QR(inverseRows(columns, block), 0).basis();
      return { df: block.size, projection: multiplyVector(space, crossVector(space, response)) };
    }
    const others = new Basis(rank);
    for (const coordinates of spans.filter((_, at) => at !== position).flat()) {
      const padded = new Float64Array(rank);
      padded.set(coordinates);
      others.add(padded);
    }
    return { df: rank - others.rank, projection: others.split(response).rest };
  }
}

/** Some rows of the inverse of an upper triangular matrix, as columns: each is orthogonal to every other column of it. */
function inverseRows(columns: number[][], { start, size }: Block): DenseMatrix {
  const out = createMatrix(columns.length, size);
  for (let k = 0; k < size; k++) {
    const row = column(out, k);
    for (let j = start + k; j < columns.length; j++) {
      let rest = j === start + k ? 1 : 0;
      for (let i = start + k; i < j; i++) rest -= columns[j][i] * row[i];
      row[j] = rest / columns[j][j];
    }
  }
  return out;
}

/** Once regressing out has left less than this share of a vector, the rest is rounding and would invent edges near 1e15. */
const LEFTOVER_SHARE = 1e-13;

/**
 * Visits the first `count` steps from the last to the first, with the length of what the earlier steps leave of a
 * vector and X' times that remainder. `crosses` holds X'q for each of the vector's coordinates.
 */
export function eachRemainder(
  model: Model,
  crosses: readonly Float64Array[],
  vector: Float64Array,
  count: number,
  visit: (step: number, length: number, cross: Float64Array) => void,
): void {
  const floor = LEFTOVER_SHARE ** 2 * vector.reduce((sum, value) => sum + value * value, 0);
  const cross = new Float64Array(crosses[0].length);
  let squared = 0;
  for (let step = count - 1, i = vector.length; step >= 0; step--) {
    while (i > model.blocks[step].start) {
      axpy(vector[--i], crosses[i], cross);
      squared += vector[i] ** 2;
    }
    if (squared > floor) visit(step, Math.sqrt(squared), cross);
  }
}
