import { ConvergenceError } from "../errors.js";
import type { Gram } from "../linear/gram.js";
import type { Allocator } from "../linear/matrix.js";
import { ActiveSet } from "./active-set.js";
import type { WorkingSet } from "./working-set.js";

/**
 * Minimise b'Gb/2 − u'b + (ridge/2)|b|² + lambda Σ weight_j |b_j| + Σ over classes of curvature × ‖b_class‖₁²/2.
 * With G = X'X/n and u = X'y/n, this is glmnet's scale.
 */
export interface ActiveSetProblem {
  /** The Gram matrix G. */
  readonly gram: Gram;
  /** The vector u, with an entry per column. */
  readonly linear: Float64Array;
  /** Default: 0. */
  readonly ridge?: number;
  /** Columns held at 0. Default: none. */
  readonly excluded?: readonly number[];
  /** The class of each column, 0 or 1. Default: all 0. */
  readonly classes?: Uint8Array;
  /** One per class; not for use with weights. Default: 0, which leaves the lasso. */
  readonly curvatures?: readonly [number, number];
  /** For each column, 1 or −1 to keep its coefficient on that side of 0, or 0 to leave it free. Default: all free. */
  readonly allowedSigns?: Int8Array;
}

/** A correlation is a sum of terms that rounding leaves good to about 1e-15; an excess below this share of them is noise. */
const ROUNDING = 1e-13;
/** The first renewed sets of a fit from zero are poor, so they are left once the worst excess has fallen to this share. */
const ROUGH = { rounds: 3, share: 0.15 };
const NO_CURVATURE = [0, 0] as const;

function tooCollinear(): ConvergenceError {
  return new ConvergenceError("The lasso did not converge: its columns are too nearly collinear. Raise `lambda`.");
}

/**
 * The one lasso algorithm: a primal active-set method, exact to rounding. It solves on a working set, then passes over
 * all columns to find any that exceed their penalty. Each `solve` starts from the last solution.
 */
export class ActiveSetMethod {
  readonly active: ActiveSet = new ActiveSet();
  /** Gb at the last solution. */
  readonly fitted: Float64Array;
  /** 1/√(G_jj + ridge), negated for a member of the active set, and 0 for a column that cannot enter. */
  readonly openings: Float64Array;
  private readonly gram: Gram;
  private readonly linear: Float64Array;
  private readonly ridge: number;
  private readonly classes: Uint8Array | undefined;
  private readonly curvatures: readonly [number, number];
  private readonly allowedSigns: Int8Array | undefined;
  private readonly linearSize: number;
  /** Each class's present penalty: lambda, plus its curvature times its ℓ1 norm. */
  private readonly levels = [0, 0];
  private lambda = 0;
  private weights: Float64Array | undefined = undefined;

  constructor(
    problem: ActiveSetProblem,
    private readonly working: WorkingSet,
    allocator: Allocator,
  ) {
    const { gram, linear, ridge = 0, excluded = [], classes, curvatures = NO_CURVATURE, allowedSigns } = problem;
    this.gram = gram;
    this.linear = linear;
    this.ridge = ridge;
    this.classes = classes;
    this.curvatures = curvatures;
    this.allowedSigns = allowedSigns;
    const { diagonal } = gram;
    const openings = allocator(linear.length);
    let largest = 0;
    for (let j = 0; j < openings.length; j++) {
      const square = diagonal[j] + ridge;
      if (square > 0) openings[j] = square === 1 ? 1 : 1 / Math.sqrt(square);
      const size = Math.abs(linear[j]) * openings[j];
      if (size > largest) largest = size;
    }
    for (const j of excluded) openings[j] = 0;
    this.linearSize = largest;
    this.openings = openings;
    this.fitted = allocator(linear.length);
  }

  /** Puts columns into the active set at the given values, leaving out any that depend on those before. */
  seed(columns: number[], values: ArrayLike<number>): void {
    const { working, active } = this;
    working.include(columns, active.columns);
    for (let i = 0; i < columns.length; i++) {
      const row = working.rows[i] === columns[i] ? i : working.rows.indexOf(columns[i]);
      if (this.openings[columns[i]] > 0) this.add(row, Math.sign(values[i]), values[i]);
    }
  }

  /** A weight of 0 leaves a column unpenalised, and `Infinity` excludes it. Without weights, all are 1. */
  solve(lambda: number, weights?: Float64Array): void {
    const { working, active } = this;
    const roughRounds = !working.held && active.columns.length === 0 ? ROUGH.rounds : -1;
    this.lambda = lambda;
    this.weights = weights;
    if (weights) this.adopt(weights);
    // The last solution's correlations already show which columns the new penalties will let in.
    if (working.held) this.renew(true);
    for (let round = 0, limit = 1000 + 10 * this.gram.maxRank; round < limit; round++) {
      this.solveWorking(round <= roughRounds ? ROUGH.share : 0);
      this.updateFitted();
      if (!this.renew(false)) return;
    }
    throw tooCollinear();
  }

  updateFitted(): void {
    const { columns, values } = this.active;
    if (columns.length > 0) this.gram.multiply(columns, values, this.fitted);
    else this.fitted.fill(0);
  }

  /** Makes the active set agree with new weights: unpenalised columns join it and excluded ones leave. */
  private adopt(weights: Float64Array): void {
    const { columns, signs, values } = this.active;
    for (let i = columns.length - 1; i >= 0; i--) {
      signs[i] = weights[columns[i]] === 0 ? 0 : Math.sign(values[i]) || 1;
      if (weights[columns[i]] === Infinity) this.drop(i);
    }
    const free: number[] = [];
    for (let j = 0; j < weights.length; j++) if (weights[j] === 0 && this.openings[j] > 0) free.push(j);
    if (free.length > 0) this.seed(free, new Float64Array(free.length));
  }

  /** Sets each class's present penalty, and returns the rounding error of a correlation with a unit column. */
  private updateLevels(): number {
    const { levels, classes, curvatures } = this;
    const { columns, values } = this.active;
    levels[0] = levels[1] = this.lambda;
    let size = this.linearSize;
    for (let i = 0; i < columns.length; i++) {
      const own = classes ? classes[columns[i]] : 0;
      levels[own] += curvatures[own] * Math.abs(values[i]);
      size += Math.abs(values[i] / this.openings[columns[i]]);
    }
    return ROUNDING * size;
  }

  private penalty(j: number): number {
    return this.weights ? this.lambda * this.weights[j] : this.levels[this.classes ? this.classes[j] : 0];
  }

  /** No column's penalty is below this, which lets a scan pass over most columns with one comparison. */
  private lowestPenalty(): number {
    return this.weights ? 0 : Math.min(this.levels[0], this.levels[this.classes ? 1 : 0]);
  }

  /** Passes over all columns. If one exceeds its penalty, or `always`, the most promising become candidates. */
  private renew(always: boolean): boolean {
    const { linear, fitted, openings, working, allowedSigns } = this;
    const { held, promising } = working;
    // Twice the noise, so that the working set is sure to see the same violation.
    const noise = 2 * this.updateLevels();
    const floor = promising * this.lowestPenalty();
    let violated = always;
    for (let j = 0; j < linear.length; j++) {
      const size = allowedSigns?.[j] ? allowedSigns[j] * (linear[j] - fitted[j]) : Math.abs(linear[j] - fitted[j]);
      if (size <= floor) continue;
      const penalty = this.penalty(j);
      if (size <= promising * penalty || openings[j] <= 0 || held?.[j]) continue;
      const over = (size - penalty) * openings[j];
      working.offer(j, over);
      if (over > noise) violated = true;
    }
    const chosen = working.choose(this.active.columns.length);
    if (violated) working.include(chosen, this.active.columns);
    return violated;
  }

  /** Solves on the candidates, or until the worst excess among them has fallen to `share` of what it was. */
  private solveWorking(share: number): void {
    const { linear, openings, working, active, allowedSigns } = this;
    const { rows } = working;
    for (let round = 0, enough = 0, limit = 1000 + 100 * rows.length; round < limit; round++) {
      this.settle();
      if (rows.length === 0) return;
      const fitted = working.times(active.values, active.columns.length);
      const noise = this.updateLevels();
      const lowest = this.lowestPenalty();
      // Where many columns have to enter, taking all violators at once saves a solve for each.
      const violators: { row: number; excess: number }[] | undefined = working.held && [];
      let best = -1;
      let most = noise;
      for (let row = 0; row < rows.length; row++) {
        const j = rows[row];
        const size = allowedSigns?.[j]
          ? allowedSigns[j] * (linear[j] - fitted[row])
          : Math.abs(linear[j] - fitted[row]);
        if (size <= lowest || openings[j] <= 0) continue;
        const excess = (size - this.penalty(j)) * openings[j];
        if (excess > noise) violators?.push({ row, excess });
        if (excess > most) {
          most = excess;
          best = row;
        }
      }
      if (best < 0 || most < enough) return;
      if (round === 0) enough = share * most;
      const sign = Math.sign(linear[rows[best]] - fitted[best]);
      if (!this.add(best, sign, 0)) this.exchange(best, sign);
      else if (violators) this.addOthers(violators, best, fitted);
    }
    throw tooCollinear();
  }

  /** Of several columns added together, at least one keeps its sign, so the round still lowers the objective. */
  private addOthers(violators: { row: number; excess: number }[], added: number, fitted: Float64Array): void {
    for (const { row } of violators.sort((a, b) => b.excess - a.excess)) {
      if (row !== added) this.add(row, Math.sign(this.linear[this.working.rows[row]] - fitted[row]), 0);
    }
  }

  /** Makes a candidate a member. False if it depends on the present ones. */
  private add(row: number, sign: number, value: number): boolean {
    const { active, working, classes } = this;
    const { columns, signs, step } = active;
    const j = working.rows[row];
    const own = classes ? classes[j] : 0;
    const curvature = this.curvatures[own];
    working.read(row, columns.length, step);
    if (curvature > 0) {
      for (let i = 0; i < columns.length; i++) {
        if (!classes || classes[columns[i]] === own) step[i] += curvature * sign * signs[i];
      }
    } else if (this.ridge === 0 && columns.length >= this.gram.maxRank) return false;
    const diagonal = this.gram.diagonal[j] + this.ridge + curvature;
    if (!active.add(j, diagonal, this.weights?.[j] === 0 ? 0 : sign, value)) return false;
    this.openings[j] = -this.openings[j];
    working.entered(row, columns.length - 1);
    return true;
  }

  private drop(position: number): void {
    this.openings[this.active.columns[position]] *= -1;
    this.working.dropped(position, this.active.columns.length);
    this.active.drop(position);
  }

  /**
   * Brings in a candidate that `add` just found to depend on the members. Trading it against them leaves the fit alone
   * and lowers the penalty, until one of them reaches zero.
   */
  private exchange(row: number, sign: number): void {
    const { factor, step, columns } = this.active;
    factor.solve(step, step);
    for (let i = 0; i < columns.length; i++) step[i] *= -sign;
    const length = this.advance(Infinity);
    // Without a penalty to lower, a dependent column can only seem to gain by rounding.
    if (length === undefined && this.allowedSigns && this.lambda === 0) this.openings[this.working.rows[row]] = 0;
    else if (length === undefined || !this.add(row, sign, sign * length)) throw tooCollinear();
  }

  /** Moves to the minimum for the present members and signs, dropping each member that reaches zero on the way. */
  private settle(): void {
    const { linear, lambda, weights } = this;
    const { columns, signs, step, values, factor } = this.active;
    do {
      for (let i = 0; i < columns.length; i++) {
        step[i] = linear[columns[i]] - signs[i] * (weights ? lambda * weights[columns[i]] : lambda);
      }
      factor.solve(step, step);
      for (let i = 0; i < columns.length; i++) step[i] -= values[i];
    } while (this.advance(1) !== undefined);
  }

  /** Goes along the active set's `step`, up to `limit` times it. If a member reaches zero first, drops it and says where. */
  private advance(limit: number): number | undefined {
    const { active } = this;
    const blocking = active.blocking(limit);
    const length = blocking < 0 ? limit : Math.max(-active.values[blocking] / active.step[blocking], 0);
    if (length < Infinity) active.move(length);
    if (blocking < 0) return undefined;
    this.drop(blocking);
    return length;
  }
}
