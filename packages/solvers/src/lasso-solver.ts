import { axpy, ConvergenceError } from "@selinf/numerics";
import { ActiveSet } from "./active-set.js";
import { penaltiesAt } from "./design.js";
import { type Gram, gather, scatter } from "./gram.js";

/** Minimise b'Gb/2 − u'b + (ridge/2)|b|² + Σ penalty_j |b_j|. With G = X'X/n and u = X'y/n, this is glmnet's scale. */
export interface LassoProblem {
  /** G. */
  readonly gram: Gram;
  /** u. */
  readonly linear: Float64Array;
  /** Default: 0. */
  readonly ridge?: number;
}

/** A solution that meets the optimality conditions to rounding. */
export interface LassoFit {
  /** The support, ascending. It includes every unpenalised column that does not depend on the others in it. */
  readonly active: number[];
  /** The sign of each active coefficient, or 0 for an unpenalised one. */
  readonly signs: number[];
  /** One per column, exactly 0 off the support. */
  readonly coefficients: Float64Array;
  /** u − (G + ridge × I) b: the penalty times the sign on the support, and at most the penalty in size elsewhere. */
  readonly correlations: Float64Array;
}

/** A correlation is a sum of terms that rounding leaves good to about 1e-15; an excess below this share of them is noise. */
const ROUNDING = 1e-13;
/** Columns this close to their penalty join the working set early, which usually saves a pass over X. */
const NEARLY_VIOLATING = 0.95;
/** The working set may grow by this many columns in a round, or by the size of the support if that is larger. */
const MIN_GROWTH = 24;

/**
 * An exact lasso and elastic net: a primal active-set method on a working set, with one pass over all columns per
 * round. It keeps its factorisation between calls, so each `solve` starts from the last solution.
 */
export class LassoSolver {
  private readonly gram: Gram;
  private readonly linear: Float64Array;
  private readonly ridge: number;
  /** The square roots of H's diagonal. */
  private readonly lengths: Float64Array;
  private readonly linearSize: number = 0;
  private readonly working: number[] = [];
  private readonly isWorking: Uint8Array;
  /** The columns of H on the working set, each with room to grow. */
  private readonly hessian: Float64Array[] = [];
  private readonly support = new ActiveSet();
  private correlations: Float64Array;

  /** `start` is a guess at the coefficients; it changes the time taken, not the solution. */
  constructor({ gram, linear, ridge = 0 }: LassoProblem, start?: Float64Array) {
    this.gram = gram;
    this.linear = linear;
    this.ridge = ridge;
    this.lengths = new Float64Array(linear.length);
    for (let j = 0; j < linear.length; j++) {
      this.lengths[j] = Math.sqrt(Math.max(gram.diagonal[j] + ridge, 0));
      if (this.lengths[j] > 0) this.linearSize = Math.max(this.linearSize, Math.abs(linear[j]) / this.lengths[j]);
    }
    this.isWorking = new Uint8Array(linear.length);
    this.correlations = linear;
    if (!start) return;
    this.extend([...start.keys()].filter((j) => start[j] !== 0));
    for (const [member, j] of this.working.entries()) this.add(member, Math.sign(start[j]), start[j]);
    this.updateCorrelations();
  }

  /** Solves for one penalty per column: 0 leaves a column unpenalised, and `Infinity` excludes it. */
  solve(penalties: Float64Array): LassoFit {
    this.adopt(penalties);
    let candidates = this.candidates(penalties, false);
    do {
      this.extend(candidates);
      this.solveWorking(penalties);
      this.updateCorrelations();
      candidates = this.candidates(penalties, true);
    } while (candidates.length > 0);
    const { members, signs, values } = this.support;
    const columns = members.map((member) => this.working[member]);
    const order = [...columns.keys()].sort((a, b) => columns[a] - columns[b]);
    return {
      active: order.map((i) => columns[i]),
      signs: order.map((i) => signs[i]),
      coefficients: scatter(columns, values, penalties.length),
      correlations: this.correlations,
    };
  }

  /** z'H⁻¹z on the last solution's support, for z = weight × sign: how fast the squared residual grows with lambda². */
  shrinkage(weights: Float64Array): number {
    const { members, signs, factor } = this.support;
    const half = factor.solveLower(members.map((member, i) => weights[this.working[member]] * signs[i]));
    return half.reduce((total, value) => total + value * value, 0);
  }

  private add(member: number, sign: number, value: number): boolean {
    if (this.ridge === 0 && this.support.members.length >= this.gram.maxRank) return false;
    return this.support.add(member, this.hessian[member], sign, value);
  }

  /** Makes the support agree with new penalties: unpenalised columns join it and excluded ones leave. */
  private adopt(penalties: Float64Array): void {
    const { members, signs, values } = this.support;
    for (let i = members.length - 1; i >= 0; i--) {
      const penalty = penalties[this.working[members[i]]];
      signs[i] = penalty === 0 ? 0 : Math.sign(values[i]) || 1;
      if (penalty === Infinity) this.support.drop(i);
    }
    const free: number[] = [];
    for (let j = 0; j < penalties.length; j++) if (penalties[j] === 0) free.push(j);
    if (free.length === 0) return;
    this.extend(free.filter((j) => !this.isWorking[j]));
    const held = new Set(members);
    for (const [member, j] of this.working.entries())
      if (penalties[j] === 0 && !held.has(member)) this.add(member, 0, 0);
  }

  /** The rounding error of a correlation, per unit of its column's length. */
  private noise(): number {
    const { members, values } = this.support;
    let size = this.linearSize;
    for (let i = 0; i < members.length; i++) size += Math.abs(values[i]) * this.lengths[this.working[members[i]]];
    return ROUNDING * size;
  }

  /** The most promising columns outside the working set; with `ifViolated`, none unless one of them exceeds its penalty. */
  private candidates(penalties: Float64Array, ifViolated: boolean): number[] {
    const { correlations, lengths, isWorking } = this;
    const noise = this.noise();
    const found: number[] = [];
    const excess: number[] = [];
    for (let j = 0; j < penalties.length; j++) {
      if (Math.abs(correlations[j]) <= NEARLY_VIOLATING * penalties[j] || isWorking[j] || lengths[j] === 0) continue;
      found.push(j);
      excess.push((Math.abs(correlations[j]) - penalties[j]) / lengths[j]);
    }
    if (ifViolated && !excess.some((value) => value > noise)) return [];
    const room = Math.max(MIN_GROWTH, this.support.members.length);
    if (found.length <= room) return found;
    const cutoff = new Float64Array(excess).sort()[found.length - room];
    return found.filter((_, i) => excess[i] >= cutoff);
  }

  private extend(columns: number[]): void {
    if (columns.length === 0) return;
    const { working, hessian } = this;
    const known = working.length;
    for (const j of columns) {
      working.push(j);
      this.isWorking[j] = 1;
    }
    const size = working.length;
    const { data } = this.gram.block(known === 0 ? columns : working, columns);
    const capacity =
      known > 0 && hessian[0].length >= size ? hessian[0].length : Math.min(2 * size, this.linear.length);
    for (let member = 0; member < size; member++) {
      if (hessian[member]?.length !== capacity) {
        const grown = new Float64Array(capacity);
        grown.set(
          member < known ? hessian[member] : data.subarray((member - known) * size, (member - known + 1) * size),
        );
        hessian[member] = grown;
      }
      const entries = hessian[member];
      if (member >= known) entries[member] += this.ridge;
      else for (let other = known; other < size; other++) entries[other] = data[member + (other - known) * size];
    }
  }

  private solveWorking(penalties: Float64Array): void {
    const { working, hessian, support, linear, lengths } = this;
    const maxRounds = 100 * working.length + 1000;
    const correlations = new Float64Array(hessian[0]?.length ?? 0);
    const own = gather(linear, working);
    for (let round = 0; round < maxRounds; round++) {
      support.settle((member, sign) => own[member] - (sign === 0 ? 0 : sign * penalties[working[member]]));
      correlations.set(own);
      for (const [i, member] of support.members.entries()) axpy(-support.values[i], hessian[member], correlations);
      for (const member of support.members) correlations[member] = 0;
      const noise = this.noise();
      const excess = working.map((j, member) => (Math.abs(correlations[member]) - penalties[j]) / lengths[j]);
      const violators = [...working.keys()]
        .filter((member) => excess[member] > noise)
        .sort((a, b) => excess[b] - excess[a]);
      if (violators.length === 0) return;
      // Of several columns added together, at least one keeps its sign, so every round lowers the objective.
      for (const [rank, member] of violators.entries()) {
        const sign = Math.sign(correlations[member]);
        const penalized = penalties[working[member]] > 0;
        if (this.add(member, penalized ? sign : 0, 0) || rank > 0) continue;
        support.exchange(member, hessian[member], sign, penalized);
        break;
      }
    }
    throw new ConvergenceError("The lasso did not converge: its columns are too nearly collinear. Raise `lambda`.");
  }

  private updateCorrelations(): void {
    const { members, values } = this.support;
    const columns = members.map((member) => this.working[member]);
    const out = columns.length > 0 ? this.gram.multiply(columns, values) : new Float64Array(this.linear.length);
    for (let j = 0; j < out.length; j++) out[j] = this.linear[j] - out[j];
    for (let i = 0; i < columns.length; i++) out[columns[i]] -= this.ridge * values[i];
    this.correlations = out;
  }
}

/** The exact solution for one penalty per column. See {@link LassoSolver}. */
export function solveLasso(problem: LassoProblem, penalties: Float64Array, start?: Float64Array): LassoFit {
  return new LassoSolver(problem, start).solve(penalties);
}

/** The exact solutions along a decreasing grid of lambdas, with penalties lambda × weight (by default all 1). */
export function solveLassoPath(
  problem: LassoProblem,
  lambdaGrid: ArrayLike<number>,
  weights: Float64Array = new Float64Array(problem.linear.length).fill(1),
): LassoFit[] {
  const solver = new LassoSolver(problem);
  return Array.from(lambdaGrid, (lambda) => solver.solve(penaltiesAt(lambda, weights)));
}
