import { ConvergenceError, largestSize } from "@selinf/numerics";
import { type Gram, gather, type Sparse } from "@selinf/solvers";
import { BasisInverse } from "./basis-inverse.js";

/** A slower rate of change than this, on the scale of V's largest entry, is rounding. */
const MIN_RATE = 1e-10;
const REFACTOR_EVERY = 50;
/** A solution may break a constraint by this much before it counts as wrong. */
const FEASIBILITY = 1e-7;

/** The first of several things to happen: a new index joins with a sign, or the member at a position leaves. */
interface Event {
  step: number;
  joins: number;
  sign: number;
  leaves: number;
}

function offer(event: Event, step: number, joins: number, sign: number, leaves: number): void {
  if (step < event.step) Object.assign(event, { step: Math.max(step, 0), joins, sign, leaves });
}

/**
 * One row of CLIME (Cai, Liu and Luo 2011): the b of least ℓ1 norm with ‖Vb − e_j‖∞ ≤ gamma. It is piecewise linear in
 * gamma and zero at 1, and a parametric dual simplex follows it down, reading only the columns of V in its basis.
 */
export class ClimeRow {
  /** How far down the solution has been followed. After a failed descent, it is the smallest feasible gamma. */
  gamma = 1;
  private readonly matrix: Gram;
  private readonly j: number;
  private readonly size: number;
  /** The support A with its signs, and the tight constraints C with theirs. The basis is V[C, A]. */
  private readonly support: number[] = [];
  private readonly signs: number[] = [];
  private readonly tight: number[] = [];
  private readonly sides: number[] = [];
  private readonly inverse = new BasisInverse();
  private readonly work: [Float64Array, Float64Array];
  private pivots = 0;
  private sinceRefactor = 0;

  constructor(matrix: Gram, j: number) {
    this.matrix = matrix;
    this.j = j;
    this.size = largestSize(matrix.diagonal);
    this.work = [new Float64Array(matrix.diagonal.length), new Float64Array(matrix.diagonal.length)];
  }

  /** The solution at a gamma no larger than the present one, or undefined if the programme is infeasible there. */
  descend(target: number): Sparse | undefined {
    for (;;) {
      const event = this.primalEvent();
      if (event.step >= this.gamma - target - MIN_RATE * Number(target === 0)) {
        this.gamma = target;
        return this.checked(this.solution());
      }
      this.gamma -= event.step;
      if (!this.pivot(event)) return undefined;
      if (++this.pivots > 50 * this.work[0].length + 50)
        throw new ConvergenceError("CLIME did not converge. Use a larger `gamma`.");
      if (++this.sinceRefactor < Math.max(REFACTOR_EVERY, this.support.length)) continue;
      this.inverse.refactor(this.matrix.block(this.support, this.tight));
      this.sinceRefactor = 0;
    }
  }

  private solution(): number[] {
    return this.inverse.times(this.tight.map((i, c) => Number(i === this.j) - this.gamma * this.sides[c]));
  }

  private checked(values: number[]): Sparse {
    const product = this.matrix.multiply(this.support, values, this.work[0]);
    product[this.j] -= 1;
    if (!(largestSize(product) <= this.gamma + FEASIBILITY))
      throw new ConvergenceError("CLIME lost its accuracy on a nearly singular matrix. Use a larger `gamma`.");
    return { support: [...this.support], values };
  }

  /** How far gamma can fall before a constraint becomes tight or a member of the support reaches zero. */
  private primalEvent(): Event {
    const { matrix, support, signs, gamma, work } = this;
    const values = this.solution();
    const slopes = this.inverse.times(this.sides);
    const fitted = matrix.multiply(support, values, work[0]);
    const rates = matrix.multiply(support, slopes, work[1]);
    fitted[this.j] -= 1;
    // A tight constraint stays tight, and NaN fails every comparison below.
    for (const i of this.tight) rates[i] = Number.NaN;
    const event: Event = { step: Infinity, joins: -1, sign: 0, leaves: -1 };
    for (let i = 0; i < rates.length; i++) {
      if (1 - rates[i] > MIN_RATE) offer(event, (gamma + fitted[i]) / (1 - rates[i]), i, 1, -1);
      if (1 + rates[i] > MIN_RATE) offer(event, (gamma - fitted[i]) / (1 + rates[i]), i, -1, -1);
    }
    for (let a = 0; a < support.length; a++) {
      if (signs[a] * slopes[a] * this.size < -MIN_RATE) offer(event, -values[a] / slopes[a], -1, 0, a);
    }
    return event;
  }

  /** Restores a square basis by moving the dual vector. False if nothing stops it, which proves infeasibility. */
  private pivot(primal: Event): boolean {
    const { matrix, support, signs, tight, sides, inverse, work } = this;
    const isNewRow = primal.joins >= 0;
    const newRow = isNewRow ? gather(matrix.column(primal.joins), support) : undefined;
    const solvedRow = newRow ? inverse.transposeTimes(newRow) : [];
    const raw = isNewRow
      ? [...solvedRow.map((value) => -primal.sign * value), primal.sign]
      : inverse.row(primal.leaves).map((value) => -signs[primal.leaves] * value);
    const largest = raw.reduce((top, value) => Math.max(top, Math.abs(value)), 0);
    const direction = raw.map((value) => value / largest);
    const dual = inverse.transposeTimes(signs);
    const levels = matrix.multiply(tight, dual, work[0]);
    const rates = matrix.multiply(isNewRow ? [...tight, primal.joins] : tight, direction, work[1]);
    for (const [a, l] of support.entries()) if (a !== primal.leaves) rates[l] = 0;
    const event: Event = { step: Infinity, joins: -1, sign: 0, leaves: -1 };
    for (let l = 0; l < rates.length; l++) {
      const sign = rates[l] > 0 ? 1 : -1;
      if (sign * rates[l] > MIN_RATE * this.size) offer(event, (sign - levels[l]) / rates[l], l, sign, -1);
    }
    for (let c = 0; c < tight.length; c++)
      if (sides[c] * direction[c] < -MIN_RATE) offer(event, -dual[c] / direction[c], -1, 0, c);
    if (event.step === Infinity) return false;

    if (event.joins >= 0) {
      const entries = matrix.column(event.joins);
      const solvedColumn = inverse.times(gather(entries, tight));
      if (newRow)
        inverse.border(
          solvedColumn,
          solvedRow,
          solvedColumn.reduce((rest, value, a) => rest - newRow[a] * value, entries[primal.joins]),
        );
      else inverse.replaceColumn(primal.leaves, solvedColumn);
      const a = isNewRow ? support.length : primal.leaves;
      [support[a], signs[a]] = [event.joins, event.sign];
    } else if (isNewRow) inverse.replaceRow(event.leaves, solvedRow);
    else {
      inverse.remove(primal.leaves, event.leaves);
      for (const list of [support, signs]) list.splice(primal.leaves, 1);
      for (const list of [tight, sides]) list.splice(event.leaves, 1);
    }
    if (isNewRow) {
      const c = event.joins >= 0 ? tight.length : event.leaves;
      [tight[c], sides[c]] = [primal.joins, primal.sign];
    }
    return true;
  }
}
