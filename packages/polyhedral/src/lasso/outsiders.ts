import { type ColumnScreen, type DenseMatrix, gather } from "@selinf/numerics";
import type { Direction } from "../lines.js";
import { FLAT_SLOPE } from "../span.js";
import { type Entry, type Outsiders, offerEntry, type WalkPiece, type WalkStart } from "./walk.js";

/** Carries every column's correlation along, at the cost of one product with G per event. */
export class AllOutsiders implements Outsiders<WalkStart, Direction> {
  private readonly correlations: Float64Array;
  private readonly drifts: Float64Array;
  private start!: WalkStart;
  private move!: Direction;
  private side = 1;

  constructor(p: number) {
    this.correlations = new Float64Array(p);
    this.drifts = new Float64Array(p);
  }

  begin(start: WalkStart, move: Direction, side: 1 | -1): void {
    this.start = start;
    this.move = move;
    this.side = side;
    this.correlations.set(start.fit.correlations);
  }

  cross(j: number): number {
    return this.side * this.move.cross[j];
  }

  search({ active, slopes }: WalkPiece, closed: Uint8Array, _horizon: number, entry: Entry): void {
    const { start, drifts, correlations } = this;
    const flat = FLAT_SLOPE * this.move.size;
    start.gram.multiply(active, slopes, drifts);
    for (let j = 0; j < drifts.length; j++) {
      const drift = this.cross(j) - drifts[j];
      drifts[j] = closed[j] || Math.abs(drift) <= flat * start.lengths[j] ? 0 : drift;
      if (drifts[j] !== 0) offerEntry(start, flat, j, correlations[j], drift, entry);
    }
  }

  advance(step: number): void {
    const { drifts, correlations } = this;
    for (let j = 0; j < drifts.length; j++) correlations[j] += step * drifts[j];
  }

  left(j: number, correlation: number): void {
    this.correlations[j] = correlation;
  }

  read(j: number, active: readonly number[], out: Float64Array): void {
    gather(this.start.gram.column(j), active, out);
  }
}

/** A direction of the response, by its rows. */
export interface RowMove {
  readonly vector: Float64Array;
  /** Its root mean square. */
  readonly size: number;
  /** X'v/n, filled in as walks need it; NaN until then. */
  readonly cross: Float64Array;
}

/** A solution with penalties lambda × the screen's weights, and its residual. */
export interface RowStart extends WalkStart {
  readonly lambda: number;
  readonly residual: Float64Array;
}

/**
 * Carries only the residual along. A correlation is linear on a piece, so a column that enters on it is past its penalty
 * at the piece's end, where one screen finds it.
 */
export class ScreenedOutsiders implements Outsiders<RowStart, RowMove> {
  private readonly residual: Float64Array;
  private readonly rate: Float64Array;
  private readonly probe: Float64Array;
  private readonly correlations: Float64Array;
  private readonly drifts: Float64Array;
  private start!: RowStart;
  private move!: RowMove;
  private side = 1;

  constructor(
    x: DenseMatrix,
    private readonly screen: ColumnScreen,
  ) {
    this.residual = new Float64Array(x.rows);
    this.rate = new Float64Array(x.rows);
    this.probe = new Float64Array(x.rows);
    this.correlations = new Float64Array(x.columns);
    this.drifts = new Float64Array(x.columns);
  }

  begin(start: RowStart, move: RowMove, side: 1 | -1): void {
    this.start = start;
    this.move = move;
    this.side = side;
    this.residual.set(start.residual);
  }

  cross(j: number): number {
    const { cross, vector } = this.move;
    if (Number.isNaN(cross[j])) cross[j] = this.screen.exact.cross([j], vector, 1 / vector.length, this.drifts)[0];
    return this.side * cross[j];
  }

  search({ active, slopes }: WalkPiece, closed: Uint8Array, horizon: number, entry: Entry): void {
    const { screen, residual, rate, start, side, correlations, drifts } = this;
    const { vector, size } = this.move;
    const n = residual.length;
    for (let i = 0; i < n; i++) rate[i] = side * vector[i];
    screen.exact.subtract(rate, active, slopes, rate);
    const suspects = this.suspects(closed, horizon);
    if (suspects.length === 0) return;
    screen.exact.cross(suspects, residual, 1 / n, correlations);
    screen.exact.cross(suspects, rate, 1 / n, drifts);
    for (let i = 0; i < suspects.length; i++) {
      offerEntry(start, FLAT_SLOPE * size, suspects[i], correlations[i], drifts[i], entry);
    }
  }

  advance(step: number): void {
    const { residual, rate } = this;
    for (let i = 0; i < residual.length; i++) residual[i] += step * rate[i];
  }

  read(j: number, active: readonly number[], out: Float64Array): void {
    this.screen.exact.cross(active, j, 1 / this.rate.length, out);
  }

  /** The open columns that may be past their penalty at the horizon. */
  private suspects(closed: Uint8Array, horizon: number): number[] {
    const { screen, residual, rate, probe } = this;
    const suspects: number[] = [];
    if (horizon === Infinity) {
      for (let j = 0; j < closed.length; j++) if (!closed[j]) suspects.push(j);
      return suspects;
    }
    for (let i = 0; i < probe.length; i++) probe[i] = residual[i] + horizon * rate[i];
    screen.measure(probe);
    const { found } = screen;
    for (let i = 0, count = screen.above(this.start.lambda * probe.length); i < count; i++) {
      if (!closed[found[i]]) suspects.push(found[i]);
    }
    return suspects;
  }
}
