import { ConvergenceError, InputError, type Interval } from "@selinf/numerics";

/** What the selector says at a distance along a half line. The interval is in offsets from that point, outwards. */
export interface Probe {
  same: boolean;
  interval: Interval;
}

/** How far past the frontier to look, as a share of the scale. It only saves work: a piece jumped over is filled in. */
const STEP = 1e-7;
/** Two pieces nearer than this share of the scale have a common edge, computed twice with different rounding. */
const ROUNDING = 1e-12;
/** An edge computed from nearly collinear columns may be off by this share of the scale. */
const SLIVER = 1e-10;
const MAX_PIECES = 200_000;
/** So many pieces of no length in a row mean that the selector reports no intervals. */
const MAX_EMPTY_PIECES = 200;

/** Covers a half line with pieces, outwards from the observed value, and keeps those with the observed selection. */
export class HalfLineWalk {
  /** Everything nearer than this is known. */
  frontier = 0;
  /** Whether the last piece had the observed selection. */
  endsInside = true;
  readonly kept: Interval[] = [];
  private pieces = 0;
  private emptyPieces = 0;

  /** `unit` is the statistic's standard deviation and `magnitude` its size, which limits how finely it is known. */
  constructor(
    private readonly probe: (distance: number) => Probe,
    private readonly unit: number,
    private readonly magnitude: number,
  ) {}

  /** Moves the frontier past one more piece. */
  advance(): void {
    const gaps: Interval[] = [];
    const from = this.frontier;
    const at = from + Math.max(STEP * Math.max(this.unit, from), 10 * ROUNDING * this.magnitude);
    [this.frontier, this.endsInside] = this.cover(at, from, Infinity, gaps);
    for (let gap = gaps.pop(); gap; gap = gaps.pop()) this.fill(gap, gaps);
  }

  /** A selector may refuse the very edge of a piece, such as a response that is fitted exactly. That sliver is left out. */
  private fill([from, to]: Interval, gaps: Interval[]): void {
    try {
      this.cover((from + to) / 2, from, to, gaps);
    } catch (error) {
      const isSliver = to - from <= SLIVER * Math.max(this.unit, to, this.magnitude);
      if (!(isSliver && error instanceof InputError && error.code !== "invalidPiece")) throw error;
    }
  }

  /** Finds the piece at a point of the unknown stretch from..to, and notes what it leaves unknown. */
  private cover(at: number, from: number, to: number, gaps: Interval[]): [end: number, same: boolean] {
    const { same, interval } = this.probe(at);
    const scale = Math.max(this.unit, at, this.magnitude);
    const rounding = ROUNDING * scale;
    if (!(interval[0] <= STEP * scale && interval[1] >= -STEP * scale)) {
      throw new InputError(
        "invalidPiece",
        "A piece's interval must hold 0: give it as offsets from the data that the function received.",
      );
    }
    this.emptyPieces = interval[1] - interval[0] > rounding ? 0 : this.emptyPieces + 1;
    if (++this.pieces > MAX_PIECES || this.emptyPieces > MAX_EMPTY_PIECES) {
      throw new ConvergenceError(
        `The search along the line gave up after ${this.pieces} pieces: the selector's intervals are too short. Have it make fewer comparisons, or return longer intervals.`,
      );
    }
    let lower = at + Math.min(interval[0], 0);
    let upper = at + Math.max(interval[1], 0);
    if (lower - from > rounding) gaps.push([from, lower]);
    else lower = from;
    if (to < Infinity && to - upper > rounding) gaps.push([upper, to]);
    else if (to < Infinity) upper = to;
    if (same) this.kept.push([lower, upper]);
    return [upper, same];
  }
}
