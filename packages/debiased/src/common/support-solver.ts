import { allocate, Cholesky, ConvergenceError } from "@selinf/numerics";
import type { Gram } from "@selinf/solvers";
import { WorkingSet } from "./working-set.js";

/** A vector by its nonzero entries. */
export interface Sparse {
  /** Their positions. */
  readonly support: number[];
  /** Their values. */
  readonly values: number[];
}

/** Minimise b'Gb/2 − u'b + lambda ‖b‖₁ + Σ over classes of curvature × ‖b_class‖₁²/2. */
export interface SupportProblem {
  readonly gram: Gram;
  readonly linear: Float64Array;
  /** Columns held at 0. */
  readonly excluded?: readonly number[];
  /** The class of each column, 0 or 1. Default: all 0. */
  readonly classes?: Uint8Array;
  /** One per class. Default: 0, which leaves the lasso. */
  readonly curvatures?: readonly [number, number];
}

/** A correlation is a sum of terms that rounding leaves good to about 1e-15; an excess below this share of them is noise. */
const ROUNDING = 1e-13;
/** The working set is the best column of each residue class modulo this, which needs no sort. */
const BUCKETS = 56;
/** A column below this share of its penalty is not worth a place there. */
const PROMISING = 0.85;
/** The first working sets of a fit from zero are poor, so they are left once the worst excess has fallen to this share. */
const ROUGH = { rounds: 3, share: 0.15 };
const ONE_CLASS_CURVATURES = [0, 0] as const;

/**
 * An exact primal active-set method for the thousands of small fits that share one Gram matrix. Unlike the general
 * lasso solver it keeps only the support's columns of G, on a working set of fixed size, and takes squared ℓ1 penalties.
 */
export class SupportSolver {
  private readonly gram: Gram;
  private readonly linear: Float64Array;
  private readonly classes: Uint8Array | undefined;
  private readonly curvatures: readonly [number, number];
  /** 1/√G_jj, negated for a member of the support, and 0 for a column that cannot enter. */
  private readonly openings: Float64Array;
  private readonly fitted: Float64Array;
  private readonly linearSize: number;
  private readonly support: number[] = [];
  private readonly signs: number[] = [];
  private readonly factor = new Cholesky(24);
  private values = new Float64Array(32);
  private step = new Float64Array(32);
  private readonly levels = [0, 0];
  private readonly working: WorkingSet;

  /** `start` is a guess; it changes the time taken, not the solution. It uses `allocate`, so keep it within one scope. */
  constructor(
    { gram, linear, excluded = [], classes, curvatures = ONE_CLASS_CURVATURES }: SupportProblem,
    start?: Sparse,
  ) {
    this.gram = gram;
    this.working = new WorkingSet(gram);
    this.linear = linear;
    this.classes = classes;
    this.curvatures = curvatures;
    const { diagonal } = gram;
    const openings = allocate(linear.length);
    let largest = 0;
    for (let j = 0; j < openings.length; j++) {
      if (diagonal[j] > 0) openings[j] = diagonal[j] === 1 ? 1 : 1 / Math.sqrt(diagonal[j]);
      const size = Math.abs(linear[j]) * openings[j];
      if (size > largest) largest = size;
    }
    this.linearSize = largest;
    for (const j of excluded) openings[j] = 0;
    this.openings = openings;
    this.fitted = allocate(linear.length);
    if (!start || start.support.length === 0) return;
    const { data, rows } = gram.block(start.support, start.support);
    const kept: number[] = [];
    for (const [at, j] of start.support.entries()) {
      for (let i = 0; i < kept.length; i++) this.step[i] = data[kept[i] + at * rows];
      if (this.append(j, Math.sign(start.values[at]), start.values[at])) kept.push(at);
    }
  }

  /** Solves from the last solution. */
  solve(lambda: number): Sparse {
    const roughRounds = this.support.length === 0 ? ROUGH.rounds : -1;
    for (let round = 0, limit = 1000 + 10 * this.gram.maxRank; round < limit; round++) {
      this.solveWorking(lambda, round <= roughRounds ? ROUGH.share : 0);
      this.gram.multiply(this.support, this.values, this.fitted);
      if (!this.isViolated(lambda)) {
        const support = this.support.filter((_, i) => this.values[i] !== 0);
        const values: number[] = [];
        for (let i = 0; i < this.support.length; i++) if (this.values[i] !== 0) values.push(this.values[i]);
        return { support, values };
      }
      this.renewWorkingSet();
    }
    throw tooCollinear();
  }

  /** The largest |u − Gb| at the last solution, over the columns that may enter. */
  largestCorrelation(): number {
    const { linear, fitted, openings } = this;
    let largest = 0;
    for (let j = 0; j < linear.length; j++) {
      const size = Math.abs(linear[j] - fitted[j]);
      if (size > largest && openings[j] !== 0) largest = size;
    }
    return largest;
  }

  /** Sets each class's present penalty, and returns the rounding error of a correlation with a unit column. */
  private updateLevels(lambda: number): number {
    const { support, values, levels, classes, curvatures } = this;
    levels[0] = levels[1] = lambda;
    let size = this.linearSize;
    for (let i = 0; i < support.length; i++) {
      const own = classes ? classes[support[i]] : 0;
      levels[own] += curvatures[own] * Math.abs(values[i]);
      size += Math.abs(values[i] / this.openings[support[i]]);
    }
    return ROUNDING * size;
  }

  /** Whether any column exceeds its penalty. */
  private isViolated(lambda: number): boolean {
    const { linear, fitted, openings, levels, classes } = this;
    // Twice the noise, so that the working set is sure to see the same violation.
    const noise = 2 * this.updateLevels(lambda);
    const lowest = this.lowestLevel();
    for (let j = 0; j < linear.length; j++) {
      const size = Math.abs(linear[j] - fitted[j]);
      if (size > lowest && openings[j] > 0 && (size - levels[classes ? classes[j] : 0]) * openings[j] > noise)
        return true;
    }
    return false;
  }

  private lowestLevel(): number {
    return this.classes ? Math.min(this.levels[0], this.levels[1]) : this.levels[0];
  }

  private renewWorkingSet(): void {
    const { linear, fitted, openings, levels, classes, support } = this;
    const floor = PROMISING * this.lowestLevel();
    const best: number[] = new Array(BUCKETS).fill(-1);
    const most: number[] = new Array(BUCKETS).fill(-Infinity);
    for (let j = 0; j < linear.length; j++) {
      const size = Math.abs(linear[j] - fitted[j]);
      if (size <= floor) continue;
      const excess = (size - levels[classes ? classes[j] : 0]) * openings[j];
      const bucket = j % BUCKETS;
      if (excess > most[bucket] && openings[j] > 0) {
        most[bucket] = excess;
        best[bucket] = j;
      }
    }
    this.working.renew(
      best.filter((j) => j >= 0),
      support,
    );
  }

  private solveWorking(lambda: number, share: number): void {
    const { support, linear, openings, levels, classes } = this;
    const working = this.working.rows;
    for (let round = 0, enough = 0, limit = 1000 + 100 * working.length; round < limit; round++) {
      this.settle(lambda);
      if (working.length === 0) return;
      const localFitted = this.working.times(this.values.subarray(0, support.length));
      let most = this.updateLevels(lambda);
      const lowest = this.lowestLevel();
      let best = -1;
      for (let row = 0; row < working.length; row++) {
        const j = working[row];
        const size = Math.abs(linear[j] - localFitted[row]);
        if (size <= lowest) continue;
        const excess = (size - levels[classes ? classes[j] : 0]) * openings[j];
        if (excess > most && openings[j] > 0) {
          most = excess;
          best = row;
        }
      }
      if (best < 0 || most < enough) return;
      if (round === 0) enough = share * most;
      this.enter(best, Math.sign(linear[working[best]] - localFitted[best]));
    }
    throw tooCollinear();
  }

  private enter(row: number, sign: number): void {
    const { working, support } = this;
    const j = working.rows[row];
    for (let value = 0, exchanged = false; ; exchanged = true) {
      working.readRow(row, support.length, this.step);
      if (this.append(j, sign, value)) break;
      if (exchanged) throw tooCollinear();
      // The column depends on the support: trading it against them keeps the fit and lowers the penalty.
      this.factor.solve(this.step, this.step);
      for (let i = 0; i < support.length; i++) this.step[i] *= -sign;
      value = sign * this.advance(Infinity);
      if (!Number.isFinite(value)) throw tooCollinear();
    }
    working.load(support.length - 1, j);
  }

  /** Adds a column whose entries of G against the support are in `step`, which become those of the Hessian. */
  private append(j: number, sign: number, value: number): boolean {
    const { support, signs, classes, step } = this;
    const own = classes ? classes[j] : 0;
    const curvature = this.curvatures[own];
    if (curvature > 0) {
      for (let i = 0; i < support.length; i++)
        if (!classes || classes[support[i]] === own) step[i] += curvature * sign * signs[i];
    } else if (support.length >= this.gram.maxRank) return false;
    if (!this.factor.append(step, this.gram.diagonal[j] + curvature)) return false;
    this.values[support.length] = value;
    this.openings[j] = -this.openings[j];
    support.push(j);
    signs.push(sign);
    if (support.length === step.length) {
      const values = new Float64Array(2 * step.length);
      values.set(this.values);
      this.values = values;
      this.step = new Float64Array(values.length);
    }
    return true;
  }

  /** Moves to the minimum for the present support and signs, dropping each member that reaches zero on the way. */
  private settle(lambda: number): void {
    const { support, signs, step, values, linear } = this;
    do {
      for (let i = 0; i < support.length; i++) step[i] = linear[support[i]] - lambda * signs[i];
      this.factor.solve(step, step);
      for (let i = 0; i < support.length; i++) step[i] -= values[i];
    } while (this.advance(1) < 1);
  }

  /** Goes along `step`, up to `limit` times it, and returns how far. A member that reaches zero first is dropped. */
  private advance(limit: number): number {
    const { support, signs, step, values } = this;
    const count = support.length;
    let length = limit;
    let blocking = -1;
    for (let i = 0; i < count; i++) {
      if (signs[i] * step[i] < 0 && -values[i] / step[i] < length) {
        length = Math.max(-values[i] / step[i], 0);
        blocking = i;
      }
    }
    for (let i = 0; i < count; i++) values[i] += length * step[i];
    if (blocking < 0) return length;
    this.openings[support[blocking]] *= -1;
    values.copyWithin(blocking, blocking + 1, count);
    this.working.drop(blocking, count);
    support.splice(blocking, 1);
    signs.splice(blocking, 1);
    this.factor.remove(blocking);
    return length;
  }
}

function tooCollinear(): ConvergenceError {
  return new ConvergenceError(
    "A penalised fit did not converge: its columns are too nearly collinear. Raise its penalty.",
  );
}
