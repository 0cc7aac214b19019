import { FLAT_SLOPE, Span } from "./span.js";

/** Two scores within this share of the response's size are equal in theory, as those of duplicated columns are. */
export const TIED = 1e-12;

/** The root mean squares of a line's direction and of the response, by which rounding is told from zero. */
export interface LineScale {
  readonly size: number;
  readonly spread: number;
}

/** A span whose rows compare linear statistics of the response. */
export class LineRows extends Span {
  private readonly flat: number;
  private readonly tied: number;

  constructor({ size, spread }: LineScale, lower?: number, upper?: number) {
    super(lower, upper);
    this.flat = FLAT_SLOPE * size;
    this.tied = TIED * spread;
  }

  /** Adds value + slope × t ≥ 0 for a statistic whose weights have about the size `unit`; > 0 if `strict`. */
  require(value: number, slope: number, unit: number, strict = false): void {
    const flat = this.flat * unit;
    const tied = this.tied * unit;
    if (strict && Math.abs(slope) <= flat && value <= tied) this.clear();
    else this.keep(value, slope, flat, tied);
  }

  /** Whether |level + rate × t| stays clearly below value + slope × t on the whole span, so that its two rows add nothing. */
  dominates(value: number, slope: number, level: number, rate: number, unit: number): boolean {
    const { lower, upper } = this;
    const tied = 2 * this.tied * unit;
    const flat = 2 * this.flat * unit;
    const atLower =
      lower === -Infinity
        ? Math.abs(rate) + flat < -slope
        : Math.abs(level + lower * rate) + tied + flat * Math.abs(lower) < value + lower * slope;
    const atUpper =
      upper === Infinity
        ? Math.abs(rate) + flat < slope
        : Math.abs(level + upper * rate) + tied + flat * Math.abs(upper) < value + upper * slope;
    return atLower && atUpper;
  }
}
