import type { Gram } from "../linear/gram.js";
import { axpy } from "../linear/vector-kernels.js";
import type { WorkingSet } from "./working-set.js";

/** The set may grow by this many columns in a round, or by the size of the active set if that is larger. */
const MIN_GROWTH = 24;

/**
 * Keeps every candidate, and computes each entry of G among them once, in blocks. That suits one large fit or path,
 * where those entries are most of the work. It holds no workspace memory.
 */
export class GrowingSet implements WorkingSet {
  readonly rows: number[] = [];
  readonly held: Uint8Array;
  /** Columns this close to their penalty join early, which usually saves a pass over X. */
  readonly promising: number = 0.95;
  /** The columns of G on the rows, each with room to grow. */
  private readonly entries: Float64Array[] = [];
  /** The row of each member of the active set. */
  private readonly members: number[] = [];
  private readonly offered: number[] = [];
  private readonly excess: number[] = [];
  private product = new Float64Array(0);

  constructor(private readonly gram: Gram) {
    this.held = new Uint8Array(gram.diagonal.length);
  }

  offer(column: number, excess: number): void {
    this.offered.push(column);
    this.excess.push(excess);
  }

  choose(activeCount: number): number[] {
    const columns = this.offered.splice(0);
    const excess = this.excess.splice(0);
    const room = Math.max(MIN_GROWTH, activeCount);
    if (columns.length <= room) return columns;
    const cutoff = new Float64Array(excess).sort()[columns.length - room];
    return columns.filter((_, i) => excess[i] >= cutoff);
  }

  include(wanted: number[]): void {
    const { rows, entries, held } = this;
    const columns = wanted.filter((j) => !held[j]);
    if (columns.length === 0) return;
    const known = rows.length;
    for (const j of columns) {
      rows.push(j);
      held[j] = 1;
    }
    const size = rows.length;
    const { data } = this.gram.block(known === 0 ? columns : rows, columns);
    if (this.product.length < size) this.product = new Float64Array(Math.min(2 * size, held.length));
    for (let row = 0; row < size; row++) {
      if (entries[row]?.length !== this.product.length) {
        const grown = new Float64Array(this.product.length);
        grown.set(row < known ? entries[row] : data.subarray((row - known) * size, (row - known + 1) * size));
        entries[row] = grown;
      }
      if (row >= known) continue;
      for (let other = known; other < size; other++) entries[row][other] = data[row + (other - known) * size];
    }
  }

  entered(row: number): void {
    this.members.push(row);
  }

  dropped(position: number): void {
    this.members.splice(position, 1);
  }

  read(row: number, { length: count }: readonly number[], out: Float64Array): void {
    const own = this.entries[row];
    for (let i = 0; i < count; i++) out[i] = own[this.members[i]];
  }

  times(values: Float64Array, { length: count }: readonly number[]): Float64Array {
    this.product.fill(0);
    for (let i = 0; i < count; i++) axpy(values[i], this.entries[this.members[i]], this.product);
    return this.product;
  }
}
