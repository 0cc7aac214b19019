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
}
