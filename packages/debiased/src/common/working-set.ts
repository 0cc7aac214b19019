import { allocate, column, crossVector, type DenseMatrix, multiplyVector } from "@selinf/numerics";
import type { Gram } from "@selinf/solvers";
import type { ColumnGram } from "./gram.js";
import { scaleBy } from "./scores.js";

/** The entries of G in some candidate rows and in the columns of a fit's support. */
export class WorkingSet {
  rows: number[] = [];
  private readonly gram: Gram | ColumnGram;
  private block: Float64Array = new Float64Array(0);
  private product = new Float64Array(0);
  /** The candidates' own columns of X over n, where G is known only through X. */
  private panel: DenseMatrix = { rows: 0, columns: 0, data: new Float64Array(0) };
  private panelStore: Float64Array = new Float64Array(0);

  /** It uses `allocate`, so keep it within one scope. */
  constructor(gram: Gram | ColumnGram) {
    this.gram = gram;
  }

  renew(rows: number[], support: readonly number[]): void {
    this.rows = rows;
    if (this.product.length < rows.length) this.product = new Float64Array(2 * rows.length);
    if ("x" in this.gram) {
      const { x } = this.gram;
      if (this.panelStore.length < x.rows * rows.length) this.panelStore = allocate(2 * x.rows * rows.length);
      this.panel = { rows: x.rows, columns: rows.length, data: this.panelStore.subarray(0, x.rows * rows.length) };
      for (let i = 0; i < rows.length; i++) this.panelStore.set(column(x, rows[i]), i * x.rows);
      scaleBy(this.panel.data, 1 / x.rows);
    }
    for (let position = 0; position < support.length; position++) this.load(position, support[position]);
  }

  /** Puts column j of G at a position of the support. */
  load(position: number, j: number): void {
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

  /** Takes out one position of a support of `count`; the later ones move up. */
  drop(position: number, count: number): void {
    const size = this.rows.length;
    this.block.copyWithin(position * size, (position + 1) * size, count * size);
  }

  /** Writes one candidate's entries against a support of `count`. */
  readRow(row: number, count: number, out: Float64Array): void {
    for (let i = 0; i < count; i++) out[i] = this.block[row + i * this.rows.length];
  }

  /** Gb on the candidates, for the support's values. The next call overwrites it. */
  times(values: Float64Array): Float64Array {
    const rows = this.rows.length;
    return multiplyVector(
      { rows, columns: values.length, data: this.block.subarray(0, rows * values.length) },
      values,
      this.product.subarray(0, rows),
    );
  }
}
