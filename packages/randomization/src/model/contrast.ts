import { describeRow, InputError } from "@selinf/core";
import type { Comparison } from "../design/types.js";
import { type Assignment, SUMS_PER_CELL } from "./assignment.js";

/** Values this close, in their natural unit, are tied: the order of summation must not break a true tie. */
export const TIE = 1e-9;
/** Running sums drift by less than this share of the whole, so a smaller sum is 0. */
const ROUNDING = 1e-11;
/** Where an arm's count, sum and sum of squares go: the first arm's, the second's, or nowhere. */
const SIDES = { first: 0, second: 3, neither: 6 };

/** The natural unit of a comparison. */
export function unitOf(comparison: Comparison, { trial }: Assignment): number {
  return comparison === "difference" ? trial.scale : 1;
}

/** Compares two arms on a set of whole cells and frozen units, under the current assignment. */
export class Contrast {
  private readonly state: Assignment;
  private readonly comparison: Comparison;
  private readonly centred: boolean;
  private readonly cells: Int32Array;
  private readonly totals = new Float64Array(SUMS_PER_CELL);
  private readonly frozen = new Float64Array(9);
  private readonly moments = new Float64Array(9);
  private readonly treatedSide: number;
  private readonly controlSide: number;
  /** The sum of squares of all the units, which sets the size of rounding errors. */
  private squares = 0;
  private constant?: number;

  constructor(
    state: Assignment,
    comparison: Comparison,
    units: readonly number[],
    first: number,
    second: number,
    centred = false,
  ) {
    const { outcome, centre } = state.trial;
    const sideOf = (arm: number): number =>
      arm === first ? SIDES.first : arm === second ? SIDES.second : SIDES.neither;
    this.state = state;
    this.comparison = comparison;
    this.centred = centred;
    this.cells = state.cellsOf(units);
    this.treatedSide = sideOf(state.treated);
    this.controlSide = sideOf(state.control);
    for (const at of this.cells) for (let k = 0; k < SUMS_PER_CELL; k++) this.totals[k] += state.totals[at + k];
    for (const unit of units) {
      if (comparison === "logRiskRatio" && outcome[unit] < 0)
        throw new InputError(
          "invalidData",
          `"logRiskRatio" needs outcomes of at least 0, but ${describeRow(unit)} is ${outcome[unit]}.`,
          "outcome",
        );
      const y = outcome[unit] - centre;
      this.squares += y * y;
      if (state.isFree(unit)) continue;
      const side = sideOf(state.arms[unit]);
      this.frozen[side] += 1;
      this.frozen[side + 1] += y;
      this.frozen[side + 2] += y * y;
    }
  }

  /** With u = y − tau z the control outcome, Σu is linear in tau and Σu² quadratic; a treated unit shows u + tau. */
  private gatherMoments(tau: number): Float64Array {
    const { cells, totals, frozen, moments, treatedSide, controlSide } = this;
    const { sums } = this.state;
    let n = 0;
    let z = 0;
    let y = 0;
    let zy = 0;
    let yy = 0;
    for (let c = 0; c < cells.length; c++) {
      const at = cells[c];
      n += sums[at];
      z += sums[at + 1];
      y += sums[at + 2];
      zy += sums[at + 3];
      yy += sums[at + 4];
    }
    const sum = y - tau * z;
    const squares = yy + tau * (tau * z - 2 * zy);
    const lift = this.centred ? 0 : tau;
    for (let k = 0; k < 3; k++) {
      moments[k] = frozen[k];
      moments[k + 3] = frozen[k + 3];
    }
    moments[treatedSide] += n;
    moments[treatedSide + 1] += sum + lift * n;
    moments[treatedSide + 2] += squares + lift * (2 * sum + lift * n);
    moments[controlSide] += totals[0] - n;
    moments[controlSide + 1] += totals[2] - tau * totals[1] - sum;
    moments[controlSide + 2] += totals[4] + tau * (tau * totals[1] - 2 * totals[3]) - squares;
    return moments;
  }

  /** The squared standard error of the difference; NaN with fewer than two units in an arm. */
  private varianceOf(m: Float64Array, tau: number): number {
    const floor = ROUNDING * (this.squares + (m[0] + m[3]) * tau * tau);
    const first = m[2] - (m[1] * m[1]) / m[0];
    const second = m[5] - (m[4] * m[4]) / m[3];
    return (first > floor ? first : 0) / (m[0] * (m[0] - 1)) + (second > floor ? second : 0) / (m[3] * (m[3] - 1));
  }

  standardError(): number {
    return Math.sqrt(this.varianceOf(this.gatherMoments(0), 0));
  }

  value(tau: number): number {
    if (this.cells.length > 0) return this.compute(tau);
    // With every unit frozen, the value depends on neither the assignment nor tau.
    this.constant ??= this.compute(0);
    return this.constant;
  }

  private compute(tau: number): number {
    const m = this.gatherMoments(tau);
    if (m[0] === 0 || m[3] === 0) return 0;
    const difference = m[1] / m[0] - m[4] / m[3];
    if (this.comparison === "difference") return difference;
    if (this.comparison === "logRiskRatio") return this.logMean(m[1], m[0]) - this.logMean(m[4], m[3]) || 0;
    if (m[0] < 2 || m[3] < 2) return 0;
    const variance = this.varianceOf(m, tau);
    return variance === 0 && Math.abs(difference) <= TIE * this.state.trial.scale
      ? 0
      : difference / Math.sqrt(variance);
  }

  private logMean(sum: number, count: number): number {
    const { centre } = this.state.trial;
    const mean = centre + sum / count;
    return mean > ROUNDING * (centre + Math.sqrt(this.squares)) ? Math.log(mean) : -Infinity;
  }
}

/** Σ weight × value. Opposite infinities are undefined, and so count as 0. */
export function weightedSum(contrasts: readonly Contrast[], weights: readonly number[], tau: number): number {
  let sum = 0;
  for (let k = 0; k < contrasts.length; k++) if (weights[k] !== 0) sum += weights[k] * contrasts[k].value(tau);
  return sum || 0;
}
