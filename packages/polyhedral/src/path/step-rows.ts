import type { LineRows } from "../line-rows.js";
import type { PathPlan, PathStep } from "./follow.js";
import type { Remainder } from "./projection.js";
import { coefficientsOf, type PathAction, type PathState } from "./state.js";

/** A path's state as the response moves along a line: a_j grows at the rate `drift.values[j]`. */
export interface MovingState {
  readonly state: PathState;
  readonly drift: Remainder;
}

/** What the rows of every step of one path share. */
export interface RowSetting {
  readonly plan: PathPlan;
  /** The root mean square of each column. */
  readonly norms: Float64Array;
  /** All columns, the likeliest winners first, so that a hopeless step is given up early. */
  readonly rivals: Int32Array;
}

/** A knot along the line: value + slope × t. */
interface Knot {
  readonly value: number;
  readonly slope: number;
  readonly unit: number;
}

/** The entering column's standardised correlation is the largest in size. */
function keepForward(
  { state, drift }: MovingState,
  { column, sign }: PathAction,
  { rivals }: RowSetting,
  rows: LineRows,
): void {
  const { lengths } = state.projection;
  const a = state.response.values;
  const value = (sign * a[column]) / lengths[column];
  const slope = (sign * drift.values[column]) / lengths[column];
  rows.require(value, slope, 1);
  for (let at = 0; at < rivals.length && !rows.isEmpty; at++) {
    const i = rivals[at];
    if (i === column || lengths[i] === 0) continue;
    if (rows.dominates(value * lengths[i], slope * lengths[i], a[i], drift.values[i], lengths[i])) continue;
    const level = a[i] / lengths[i];
    const rate = drift.values[i] / lengths[i];
    rows.require(value - level, slope - rate, 1, i < column);
    rows.require(value + level, slope + rate, 1, i < column);
  }
}

/** At the knot, no other inactive correlation exceeds it. That also puts it below the knot before. */
function keepInactive(
  { state, drift }: MovingState,
  { column, sign }: PathAction,
  knot: Knot,
  setting: RowSetting,
  rows: LineRows,
): void {
  const { rivals, norms } = setting;
  const { lengths } = state.projection;
  const a = state.response.values;
  const b = state.equiangular.values;
  rows.require(knot.value, knot.slope, knot.unit);
  for (let at = 0; at < rivals.length && !rows.isEmpty; at++) {
    const i = rivals[at];
    if (i === column || lengths[i] === 0) continue;
    const level = a[i] + knot.value * b[i];
    const rate = drift.values[i] + knot.slope * b[i];
    const unit = norms[i] + (1 + Math.abs(b[i])) * knot.unit;
    if (rows.dominates(knot.value, knot.slope, level, rate, unit)) continue;
    const strict = sign !== 0 && i < column;
    rows.require(knot.value - level, knot.slope - rate, unit, strict);
    rows.require(knot.value + level, knot.slope + rate, unit, strict);
  }
}

/** At the knot, every active coefficient but that of `leaving` still has its sign. */
function keepActive(
  { state, drift }: MovingState,
  leaving: number,
  knot: Knot,
  { norms }: RowSetting,
  rows: LineRows,
): void {
  const { levels, rates } = coefficientsOf(state);
  const slopes = state.projection.coefficients(drift.scores);
  for (const [m, j] of state.projection.columns.entries()) {
    if (j === leaving) continue;
    const sign = state.signs[m];
    const unit = 1 / norms[j] + Math.abs(rates[m]) * knot.unit;
    rows.require(sign * (levels[m] + knot.value * rates[m]), sign * (slopes[m] + knot.slope * rates[m]), unit);
  }
}

/** Undefined if the column's correlation moves away from the boundary of that sign. */
function knotOf({ state, drift }: MovingState, { column, sign }: PathAction, { norms }: RowSetting): Knot | undefined {
  if (sign !== 0) {
    const divisor = sign - state.equiangular.values[column];
    if (sign * divisor <= 0) return undefined;
    const value = state.response.values[column] / divisor;
    return { value, slope: drift.values[column] / divisor, unit: norms[column] / Math.abs(divisor) };
  }
  const m = state.projection.columns.indexOf(column);
  const { levels, rates } = coefficientsOf(state);
  const slope = -state.projection.coefficients(drift.scores)[m] / rates[m];
  return { value: -levels[m] / rates[m], slope, unit: 1 / Math.abs(norms[column] * rates[m]) };
}

/** Narrows `rows` to where this step is the next one (Tibshirani, Taylor, Lockhart and Tibshirani 2016). */
export function keepStep(moving: MovingState, step: Omit<PathStep, "knot">, setting: RowSetting, rows: LineRows): void {
  const { kind, stop } = setting.plan;
  if (kind === "forwardStepwise") {
    keepForward(moving, step, setting, rows);
  } else {
    const knot = knotOf(moving, step, setting);
    if (knot) keepInactive(moving, step, knot, setting, rows);
    else rows.clear();
    if (knot && kind === "lassoPath") keepActive(moving, step.column, knot, setting, rows);
  }
  if (!stop) return;
  const scale = step.sign / moving.state.projection.lengths[step.column];
  const side = step.gain ? 1 : -1;
  const excess = scale * moving.state.response.values[step.column] - stop.threshold;
  rows.require(side * excess, side * scale * moving.drift.values[step.column], 1);
}

/** Narrows `rows` to where a lasso path with no column left to enter has no deletion ahead either. */
export function keepEnded(moving: MovingState, setting: RowSetting, rows: LineRows): void {
  keepActive(moving, -1, { value: 0, slope: 0, unit: 0 }, setting, rows);
}

/** Narrows `rows` to where every candidate's partial correlation keeps its sign. */
export function keepInactiveSigns({ state, drift }: MovingState, { norms }: RowSetting, rows: LineRows): void {
  const a = state.response.values;
  for (let i = 0; i < a.length; i++) {
    if (state.projection.lengths[i] > 0) rows.require(Math.abs(a[i]), Math.sign(a[i]) * drift.values[i], norms[i]);
  }
}
