import { Cholesky } from "../linear/cholesky.js";
import type { Allocator } from "../linear/matrix.js";

/** The nonzero part of a fit, with the Cholesky factor of its block of the Hessian. */
export class ActiveSet {
  readonly columns: number[] = [];
  /** ±1, or 0 for an unpenalised member, whose sign is free. */
  readonly signs: number[] = [];
  readonly factor: Cholesky;
  /** The members' coefficients. Like `step`, it is longer than the set, so that a member can be added in place. */
  values: Float64Array = new Float64Array(32);
  /** Room for one vector over the members: a direction to move in, or a new member's entries of the Hessian. */
  step: Float64Array = new Float64Array(32);

  constructor(allocator: Allocator) {
    this.factor = new Cholesky(24, allocator);
  }

  /** Adds a column whose entries against the members are in `step`. False if it depends on them. */
  add(column: number, diagonal: number, sign: number, value: number): boolean {
    if (!this.factor.append(this.step, diagonal)) return false;
    this.values[this.columns.length] = value;
    this.columns.push(column);
    this.signs.push(sign);
    if (this.columns.length === this.step.length) {
      const values = new Float64Array(2 * this.step.length);
      values.set(this.values);
      this.values = values;
      this.step = new Float64Array(values.length);
    }
    return true;
  }

  drop(position: number): void {
    const { values, columns, signs } = this;
    for (let i = position + 1; i < columns.length; i++) {
      values[i - 1] = values[i];
      columns[i - 1] = columns[i];
      signs[i - 1] = signs[i];
    }
    columns.pop();
    signs.pop();
    this.factor.remove(position);
  }

  /** The member that reaches zero first along `step`, within `limit` times it; −1 if none does. */
  blocking(limit: number): number {
    const { signs, step, values } = this;
    let reach = limit;
    let first = -1;
    for (let i = 0; i < signs.length; i++) {
      // Most members are far from zero, so that test comes first: it is cheap and its branch predictable.
      if (signs[i] * (values[i] + 2 * reach * step[i]) > 0) continue;
      if (signs[i] * step[i] < 0 && -values[i] / step[i] <= reach) {
        reach = Math.max(-values[i] / step[i], 0);
        first = i;
      }
    }
    return first;
  }

  /** Moves `length` times `step`. */
  move(length: number): void {
    const { step, values } = this;
    for (let i = 0; i < this.columns.length; i++) values[i] += length * step[i];
  }
}
