import type { ColumnGram } from "../linear/gram.js";
import { divide, type Gram } from "../linear/gram.js";
import { column, type DenseMatrix } from "../linear/matrix.js";
import { crossVector, multiplyVector } from "../linear/vector-kernels.js";
import { allocate } from "../linear/workspace.js";
import type { WorkingSet } from "./working-set.js";

/** The candidates are the best column of each residue class modulo this, which needs no sort. */
const BUCKETS = 56;

/**
 * A few candidates, chosen afresh in each round, with only their entries against the active set. That suits the
 * thousands of small fits that share one Gram matrix. It uses `allocate`, so keep it within one scope.
 */
export class RenewedSet implements WorkingSet {
  rows: number[] = [];
  readonly promising: number = 0.85;
  /** The best column offered in each bucket, and its excess. */
  private readonly best: number[] = new Array(BUCKETS).fill(-1);
  private readonly most: number[] = new Array(BUCKETS).fill(-Infinity);
  /** A column per member of the active set. */
  private block: Float64Array = new Float64Array(0);
  private product = new Float64Array(0);
  /** The candidates' own columns of X over n, where G is known only through X. */
  private panel: DenseMatrix = { rows: 0, columns: 0, data: new Float64Array(0) };
  private panelStore: Float64Array = new Float64Array(0);

  constructor(private readonly gram: Gram | ColumnGram) {}

  offer(column: number, excess: number): void {
    const bucket = column % BUCKETS;
    if (excess <= this.most[bucket]) return;
    this.most[bucket] = excess;
    this.best[bucket] = column;
  }

  choose(): number[] {
    const chosen = this.best.filter((_, bucket) => this.most[bucket] > -Infinity);
    this.most.fill(-Infinity);
    return chosen;
  }

  include(rows: number[], active: readonly number[]): void {
    this.rows = rows;
    if (this.product.length < rows.length) this.product = new Float64Array(2 * rows.length);
    if ("x" in this.gram) {
      const { x } = this.gram;
      if (this.panelStore.length < x.rows * rows.length) this.panelStore = allocate(2 * x.rows * rows.length);
      this.panel = { rows: x.rows, columns: rows.length, data: this.panelStore.subarray(0, x.rows * rows.length) };
      for (let i = 0; i < rows.length; i++) this.panelStore.set(column(x, rows[i]), i * x.rows);
      divide(this.panel.data, x.rows);
    }
    for (let position = 0; position < active.length; position++) this.load(position, active[position]);
  }

  entered(row: number, position: number): void {
    this.load(position, this.rows[row]);
  }

  dropped(position: number, count: number): void {
    const size = this.rows.length;
    this.block.copyWithin(position * size, (position + 1) * size, count * size);
  }

  read(row: number, count: number, out: Float64Array): void {
    for (let i = 0; i < count; i++) out[i] = this.block[row + i * this.rows.length];
  }

  times(values: Float64Array, count: number): Float64Array {
    const rows = this.rows.length;
    const block = { rows, columns: count, data: this.block.subarray(0, rows * count) };
    return multiplyVector(block, values.subarray(0, count), this.product.subarray(0, rows));
  }

  /** Puts column j of G at a position of the active set. */
  private load(position: number, j: number): void {
    const { rows, gram } = this;
    const start = position * rows.length;
    if (start + rows.length > this.block.length) {
      const larger = allocate(2 * start + 32 * rows.length);
      larger.set(this.block);
      this.block = larger;
    }
    const { block } = this;
    if ("x" in gram) {
      crossVector(this.panel, column(gram.x, j), block.subarray(start, start + rows.length));
      return;
    }
    const source = gram.column(j);
    for (let i = 0; i < rows.length; i++) block[start + i] = source[rows[i]];
  }
}
