import { ConvergenceError, type DenseMatrix, QR } from "@selinf/numerics";

/** The inverse of a square matrix B whose rows and columns come and go. Row a of the inverse goes with column a of B. */
export class BasisInverse {
  private rows: number[][] = [];

  /** B⁻¹v. */
  times(vector: ArrayLike<number>): number[] {
    return this.rows.map((row) => {
      let sum = 0;
      for (let c = 0; c < row.length; c++) sum += row[c] * vector[c];
      return sum;
    });
  }

  /** B'⁻¹v. */
  transposeTimes(vector: ArrayLike<number>): number[] {
    const out = this.rows.map(() => 0);
    for (let a = 0; a < this.rows.length; a++) addTo(out, vector[a], this.rows[a]);
    return out;
  }

  row(a: number): number[] {
    return this.rows[a];
  }

  /** Adds a last row and column to B, given B⁻¹ times the column, the row times B⁻¹, and the Schur complement. */
  border(solvedColumn: number[], solvedRow: number[], schur: number): void {
    for (const [a, row] of this.rows.entries()) {
      addTo(row, solvedColumn[a] / schur, solvedRow);
      row.push(-solvedColumn[a] / schur);
    }
    this.rows.push([...solvedRow.map((value) => -value / schur), 1 / schur]);
  }

  /** Replaces row c of B, given the new row times B⁻¹. */
  replaceRow(c: number, solvedRow: number[]): void {
    for (const row of this.rows) {
      const pivot = row[c] / solvedRow[c];
      addTo(row, -pivot, solvedRow);
      row[c] = pivot;
    }
  }

  /** Replaces column a of B, given B⁻¹ times the new column. */
  replaceColumn(a: number, solvedColumn: number[]): void {
    const pivot = this.rows[a].map((value) => value / solvedColumn[a]);
    for (const [other, row] of this.rows.entries()) addTo(row, -solvedColumn[other], pivot);
    this.rows[a] = pivot;
  }

  /** Removes column a and row c of B. */
  remove(a: number, c: number): void {
    const [pivot] = this.rows.splice(a, 1);
    for (const row of this.rows) {
      addTo(row, -row[c] / pivot[c], pivot);
      row.splice(c, 1);
    }
  }

  /** Starts afresh from B', which clears the rounding that updates gather. */
  refactor(transposed: DenseMatrix): void {
    const qr = new QR(transposed, Number.EPSILON);
    if (qr.rank < transposed.rows) throw new ConvergenceError("CLIME met a singular basis. Use a larger `gamma`.");
    this.rows = this.rows.map((_, a, all) => Array.from(qr.solve(all.map((_, at) => Number(at === a)))));
  }
}

function addTo(target: number[], scale: number, source: readonly number[]): void {
  for (let i = 0; i < source.length; i++) target[i] += scale * source[i];
}
