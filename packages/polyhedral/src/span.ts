import { type Interval, unionOf } from "@selinf/numerics";

/** A slope below this share of the direction's size is zero in theory; rounding would invent an edge near 1e16. */
export const FLAT_SLOPE = 1e-10;
/** Two formulas for one edge differ by rounding; a gap or piece narrower than this share of the scale is such a sliver. */
const SLIVER = 1e-9;

/** The offsets t along a line that satisfy a growing list of rows value + slope × t ≥ 0. */
export class Span {
  lower: number;
  upper: number;

  constructor(lower = -Infinity, upper = Infinity) {
    this.lower = lower;
    this.upper = upper;
  }

  get isEmpty(): boolean {
    return this.lower > this.upper;
  }

  clear(): void {
    this.lower = Infinity;
    this.upper = -Infinity;
  }

  /** Adds a row. A slope within `flat` of 0 counts as 0, and so does a value within `tied`. */
  keep(value: number, slope: number, flat: number, tied = 0): void {
    const level = Math.abs(value) <= tied ? 0 : value;
    if (slope > flat) this.lower = Math.max(this.lower, -level / slope);
    else if (slope < -flat) this.upper = Math.min(this.upper, -level / slope);
    else if (level < 0) this.clear();
  }

  toSet(): Interval[] {
    return this.lower < this.upper ? [[this.lower, this.upper]] : [];
  }

  /** As a piece around the observed data, which rounding may have put just outside. */
  aroundZero(): Interval {
    return this.isEmpty ? [0, 0] : [Math.min(this.lower, 0), Math.max(this.upper, 0)];
  }
}

/** The union of pieces that should meet exactly, without the slivers that rounding leaves. `unit` is the line's scale. */
export function joinPieces(pieces: Iterable<Interval>, unit: number): Interval[] {
  const isSliver = (from: number, to: number): boolean =>
    to - from < SLIVER * Math.max(unit, Math.min(Math.abs(from), Math.abs(to)));
  const joined: [number, number][] = [];
  for (const [lower, upper] of unionOf(pieces)) {
    const last = joined.at(-1);
    if (last && isSliver(last[1], lower)) last[1] = upper;
    else joined.push([lower, upper]);
  }
  return joined.filter(([lower, upper]) => !isSliver(lower, upper) || (lower <= 0 && upper >= 0));
}
