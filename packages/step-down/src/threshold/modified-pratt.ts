import { minimize } from "@selinf/numerics";
import { rootIn } from "./selected-normal.js";
import type { Shortest } from "./shortest.js";

/** Steps on each side of the leap. The right end has at most a peak and a dip, each far wider than a step. */
const TABLE_STEPS = 32;

interface TableEntry {
  t: number;
  right: number;
}

/**
 * The conditional modified Pratt interval (Benjamini and Weinstein 2011). For a mean t > 0, a window `ratio` times as
 * long as the shortest region slides right as far as coverage allows.
 */
export class ModifiedPratt {
  private readonly shortest: Shortest;
  private readonly ratio: number;
  private table: TableEntry[] | undefined;
  /** At this mean the window's left end leaps the hole. */
  readonly leapAt: number;
  /** The lower end is exactly 0 for x from here … */
  readonly zeroFrom: number;
  /** … to here. */
  readonly zeroTo: number;

  constructor(shortest: Shortest, ratio: number) {
    const { law, alpha } = shortest;
    this.shortest = shortest;
    this.ratio = ratio;
    const excess = (t: number): number => law.bothTails(law.cutoff + t, law.cutoff + this.length(t) - t, t) - alpha;
    this.leapAt = rootIn(excess, 0, shortest.oneSidedFrom);
    this.zeroFrom = -this.straddlingLeft(0);
    this.zeroTo = this.right(0);
  }

  private length(t: number): number {
    return this.ratio * this.shortest.regionLength(t);
  }

  private straddlingLeft(t: number): number {
    const { law, alpha } = this.shortest;
    const width = this.length(t) + 2 * law.cutoff;
    return rootIn((left) => law.bothTails(t - left, left + width - t, t) - alpha, t - width / 2, -law.cutoff);
  }

  private clearLeft(t: number): number {
    const { law, alpha } = this.shortest;
    const width = this.length(t);
    const excess = (shift: number): number => law.tail(shift, t) - law.tail(shift + width, t) - (1 - alpha);
    return t + rootIn(excess, Math.max(law.cutoff - t, -width / 2), law.cut(1 - alpha, t));
  }

  /** The window's right end, which is not monotone in t. */
  right(t: number): number {
    const shifted = t < this.leapAt ? this.straddlingLeft(t) + 2 * this.shortest.law.cutoff : this.clearLeft(t);
    return shifted + this.length(t);
  }

  upper(x: number): number {
    return rootIn((t) => this.clearLeft(t) - x, this.leapAt, x + this.shortest.z);
  }

  lower(x: number): number {
    if (x < this.zeroFrom) return -rootIn((t) => this.straddlingLeft(t) + x, 0, this.leapAt);
    if (x <= this.zeroTo) return 0;
    // The smallest t whose window reaches x. The paper's (12) takes the peak to be at the leap, and so drops some.
    this.table ??= this.tabulate();
    const reached = this.table.findIndex(({ right }) => right >= x);
    const [from, to] =
      reached < 0 ? [this.shortest.oneSidedFrom, x] : [this.table[reached - 1].t, this.table[reached].t];
    return rootIn((t) => this.right(t) - x, from, to);
  }

  private tabulate(): TableEntry[] {
    const grid = Array.from({ length: 2 * TABLE_STEPS + 1 }, (_, i) => {
      const share = i / TABLE_STEPS;
      const t =
        share <= 1 ? share * this.leapAt : this.leapAt + (share - 1) * (this.shortest.oneSidedFrom - this.leapAt);
      return { t, right: this.right(t) };
    });
    const peaks = grid.flatMap(({ right }, i) => {
      const [before, after] = [grid[Math.max(i - 1, 0)], grid[Math.min(i + 1, grid.length - 1)]];
      if (right < before.right || right < after.right) return [];
      const peak = minimize((t) => -this.right(t), before.t, after.t);
      return [{ t: peak.x, right: -peak.value }];
    });
    return [...grid, ...peaks].sort((a, b) => a.t - b.t);
  }
}
