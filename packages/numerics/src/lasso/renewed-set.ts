import type { ColumnGram, Gram } from "../linear/gram.js";
import { multiplyVector } from "../linear/vector-kernels.js";
import { allocate } from "../linear/workspace.js";
import type { WorkingSet } from "./working-set.js";

/** The candidates are the best column of each residue class modulo this, which needs no sort. */
const BUCKETS = 32;

/** A few candidates, chosen afresh in each round. That suits the thousands of small fits that share one Gram matrix. */
abstract class RenewedSet {
  rows: number[] = [];
  readonly promising: number = 0.9;
  protected product: Float64Array = new Float64Array(2 * BUCKETS);
  /** The best column offered in each bucket, and its excess. */
  private readonly best = new Int32Array(BUCKETS);
  private readonly most = new Float64Array(BUCKETS).fill(-Infinity);

  offer(column: number, excess: number): void {
    const bucket = column % BUCKETS;
    if (excess <= this.most[bucket]) return;
    this.most[bucket] = excess;
    this.best[bucket] = column;
  }

  choose(): number[] {
    const chosen: number[] = [];
    for (let bucket = 0; bucket < BUCKETS; bucket++) if (this.most[bucket] > -Infinity) chosen.push(this.best[bucket]);
    this.most.fill(-Infinity);
    return chosen;
  }

  protected replace(rows: number[]): void {
    this.rows = rows;
    if (this.product.length < rows.length) this.product = new Float64Array(2 * rows.length);
  }
}

/** Copies the candidates' entries against the active set from the columns of G. It uses `allocate`. */
class CopiedSet extends RenewedSet implements WorkingSet {
  /** A column per member of the active set. */
  private block: Float64Array = new Float64Array(0);

  constructor(private readonly gram: Gram) {
    super();
  }

  include(rows: number[], active: readonly number[]): void {
    this.replace(rows);
    for (let position = 0; position < active.length; position++) this.load(position, active[position]);
  }

  entered(row: number, position: number): void {
    this.load(position, this.rows[row]);
  }

  dropped(position: number, count: number): void {
    const size = this.rows.length;
    this.block.copyWithin(position * size, (position + 1) * size, count * size);
  }

  read(row: number, members: readonly number[], out: Float64Array): void {
    for (let i = 0; i < members.length; i++) out[i] = this.block[row + i * this.rows.length];
  }

  times(values: Float64Array, { length: count }: readonly number[]): Float64Array {
    const rows = this.rows.length;
    const block = { rows, columns: count, data: this.block.subarray(0, rows * count) };
    return multiplyVector(block, values.subarray(0, count), this.product.subarray(0, rows));
  }

  /** Puts column j of G at a position of the active set. */
  private load(position: number, j: number): void {
    const { rows } = this;
    const start = position * rows.length;
    if (start + rows.length > this.block.length) {
      const larger = allocate(2 * start + 32 * rows.length);
      larger.set(this.block);
      this.block = larger;
    }
    const { block } = this;
    const source = this.gram.column(j);
    for (let i = 0; i < rows.length; i++) block[start + i] = source[rows[i]];
  }
}

/** Keeps no entries, and computes each product from X. */
class DirectSet extends RenewedSet implements WorkingSet {
  private readonly fitted: Float64Array;

  constructor(private readonly gram: ColumnGram) {
    super();
    this.fitted = new Float64Array(gram.x.rows);
  }

  include(rows: number[]): void {
    this.replace(rows);
  }

  read(row: number, members: readonly number[], out: Float64Array): void {
    const { x, screen } = this.gram;
    screen.exact.cross(members, this.rows[row], 1 / x.rows, out);
  }

  times(values: Float64Array, members: readonly number[]): Float64Array {
    const { exact } = this.gram.screen;
    const negated = exact.subtract(this.fitted.fill(0), members, values, this.fitted);
    return exact.cross(this.rows, negated, -1 / negated.length, this.product);
  }
}

/** The renewed set that suits the form of G. Keep it within one scope. */
export function renewedSet(gram: Gram | ColumnGram): WorkingSet {
  return "x" in gram ? new DirectSet(gram) : new CopiedSet(gram);
}
