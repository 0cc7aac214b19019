import { ConvergenceError } from "../errors.js";
import type { Gram } from "../linear/gram.js";
import type { Allocator } from "../linear/matrix.js";
import { ActiveSet } from "./active-set.js";
import type { Scan } from "./scan.js";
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
const ROUGH = { rounds: 6, share: 0.3 };
/** In a renewed set, the columns whose excess is above this share of the worst enter with it. */
const TOGETHER = 0.8;
/** An excess above this share of the largest correlation would be rounding only if the coefficients were 1e10 times that. */
const SMALL = 1e-3;
const NO_CURVATURE = [0, 0] as const;

function tooCollinear(): ConvergenceError {
  return new ConvergenceError("The lasso did not converge: its columns are too nearly collinear. Raise `lambda`.");
}

/**
 * The one lasso algorithm: a primal active-set method, exact to rounding. It solves on a working set, then passes over
 * all columns to find any that exceed their penalty. Each `solve` starts from the last solution.
 */
export class ActiveSetMethod {
  readonly active: ActiveSet;
  /** 1/√(G_jj + ridge), negated for a member of the active set, and 0 for a column that cannot enter. */
  readonly openings: Float64Array;
  private readonly gram: Gram;
  private readonly linear: Float64Array;
  private readonly ridge: number;
  private readonly classes: Uint8Array | undefined;
  private readonly curvatures: readonly [number, number];
  private readonly allowedSigns: Int8Array | undefined;
  /** Each class's present penalty: lambda, plus its curvature times its ℓ1 norm. */
  private readonly levels = new Float64Array(2);
  /** By how much each candidate exceeded its penalty when last looked at. */
  private excess = new Float64Array(0);
  private lambda = 0;
  /** The columns that were nearest to entering at the last solution. */
  private waiting: number[] = [];
  private weights: Float64Array | undefined = undefined;

  constructor(
    problem: Omit<ActiveSetProblem, "linear">,
    private readonly working: WorkingSet,
    readonly scan: Scan,
    allocator: Allocator,
  ) {
    const { gram, ridge = 0, excluded = [], classes, curvatures = NO_CURVATURE, allowedSigns } = problem;
    this.gram = gram;
    this.linear = scan.linear;
    this.ridge = ridge;
    this.classes = classes;
    this.curvatures = curvatures;
    this.allowedSigns = allowedSigns;
    this.active = new ActiveSet(allocator);
    this.openings = scan.openings;
    for (const j of excluded) this.openings[j] = 0;
  }

  /** Puts columns into the active set at the given values, leaving out any that depend on those before. */
  seed(columns: number[], values: ArrayLike<number>): void {
    const { working } = this;
    this.include(columns);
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
    else if (this.waiting.length > 0) this.include(this.waiting);
    for (let round = 0, limit = 1000 + 10 * this.gram.maxRank; round < limit; round++) {
      this.solveWorking(round <= roughRounds ? ROUGH.share : 0);
      this.scan.update(active);
      if (!this.renew(false)) return;
    }
    throw tooCollinear();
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

  /** Sets each class's present penalty. */
  private updateLevels(): void {
    const { levels, classes, curvatures } = this;
    const { columns, values } = this.active;
    levels[0] = levels[1] = this.lambda;
    if (curvatures === NO_CURVATURE) return;
    for (let i = 0; i < columns.length; i++) {
      const own = classes ? classes[columns[i]] : 0;
      levels[own] += curvatures[own] * Math.abs(values[i]);
    }
  }

  /** The rounding error of a correlation with a unit column. */
  private roundingError(): number {
    const { columns, values } = this.active;
    let size = this.scan.linearSize;
    for (let i = 0; i < columns.length; i++) size += Math.abs(values[i] / this.openings[columns[i]]);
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
    const { scan, working } = this;
    // Twice the noise, so that the working set is sure to see the same violation.
    const noise = 2 * this.roundingError();
    this.updateLevels();
    const floor = working.promising * (this.weights ? this.lambda : this.lowestPenalty());
    const high = scan.highLevel?.() ?? 0;
    const violated = (high > floor && this.offerAbove(high, noise)) || this.offerAbove(floor, noise) || always;
    const chosen = working.choose(this.active.columns.length);
    this.waiting = violated ? [] : chosen;
    if (violated) this.include(chosen);
    return violated;
  }

  private include(columns: number[]): void {
    this.scan.reveal?.(columns);
    this.working.include(columns, this.active.columns);
  }

  /** Offers the promising columns above a level to the working set. True if one exceeds its penalty. */
  private offerAbove(level: number, noise: number): boolean {
    const { scan, openings, working } = this;
    const { held, promising } = working;
    const { found } = scan;
    let violated = false;
    for (let i = 0, count = scan.above(level, this.weights); i < count; i++) {
      const j = found[i];
      if (openings[j] <= 0 || held?.[j]) continue;
      const penalty = this.penalty(j);
      const size = scan.size(j, penalty, penalty + noise / openings[j]);
      if (size <= promising * penalty) continue;
      const over = (size - penalty) * openings[j];
      working.offer(j, over);
      if (over > noise) violated = true;
    }
    return violated;
  }

  /** Solves on the candidates, or until the worst excess among them has fallen to `share` of what it was. */
  private solveWorking(share: number): void {
    const { linear, working, active } = this;
    const { rows, held } = working;
    if (this.excess.length < rows.length) this.excess = new Float64Array(2 * rows.length);
    const { excess } = this;
    for (let round = 0, enough = 0, limit = 1000 + 100 * rows.length; round < limit; round++) {
      this.settle();
      if (rows.length === 0) return;
      const fitted = working.times(active.values, active.columns);
      const best = this.worstExcess(fitted);
      const most = excess[best];
      if (!(most > 0) || most < enough) return;
      // Where many columns have to enter, taking several at once saves a solve for each.
      const others = held ? 0 : Math.max(TOGETHER * most, enough);
      const noise = others < SMALL * this.scan.linearSize ? this.roundingError() : others;
      if (most <= noise) return;
      if (round === 0) enough = share * most;
      const sign = Math.sign(linear[rows[best]] - fitted[best]);
      if (!this.add(best, sign, 0)) this.exchange(best, sign);
      else this.addOthers(Math.max(others, noise), best, fitted);
    }
    throw tooCollinear();
  }

  /** Writes by how much each candidate exceeds its penalty, and returns the row of the worst. */
  private worstExcess(fitted: Float64Array): number {
    const { linear, openings, allowedSigns, excess } = this;
    const { rows } = this.working;
    this.updateLevels();
    let best = 0;
    for (let row = 0, most = 0; row < rows.length; row++) {
      const j = rows[row];
      const correlation = linear[j] - fitted[row];
      const size = allowedSigns?.[j] ? allowedSigns[j] * correlation : Math.abs(correlation);
      excess[row] = (size - this.penalty(j)) * Math.max(openings[j], 0);
      if (excess[row] > most) {
        most = excess[row];
        best = row;
      }
    }
    return best;
  }

  /** Of several columns added together, at least one keeps its sign, so the round still lowers the objective. */
  private addOthers(above: number, added: number, fitted: Float64Array): void {
    const { excess, linear } = this;
    const { rows } = this.working;
    const violators: number[] = [];
    for (let row = 0; row < rows.length; row++) if (excess[row] > above && row !== added) violators.push(row);
    if (this.working.held) violators.sort((a, b) => excess[b] - excess[a]);
    for (const row of violators) this.add(row, Math.sign(linear[rows[row]] - fitted[row]), 0);
  }

  /** Makes a candidate a member. False if it depends on the present ones. */
  private add(row: number, sign: number, value: number): boolean {
    const { active, working, classes } = this;
    const { columns, signs, step } = active;
    const j = working.rows[row];
    const own = classes ? classes[j] : 0;
    const curvature = this.curvatures[own];
    working.read(row, columns, step);
    if (curvature > 0) {
      for (let i = 0; i < columns.length; i++) {
        if (!classes || classes[columns[i]] === own) step[i] += curvature * sign * signs[i];
      }
    } else if (this.ridge === 0 && columns.length >= this.gram.maxRank) return false;
    const diagonal = this.gram.diagonal[j] + this.ridge + curvature;
    if (!active.add(j, diagonal, this.weights?.[j] === 0 ? 0 : sign, value)) return false;
    this.openings[j] = -this.openings[j];
    working.entered?.(row, columns.length - 1);
    return true;
  }

  private drop(position: number): void {
    this.openings[this.active.columns[position]] *= -1;
    this.working.dropped?.(position, this.active.columns.length);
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
