import { TIE } from "../model/contrast.js";
import type { Model } from "../model/model.js";

/** A sum of terms that are given by their logarithms. Equal terms add exactly. */
export class LogSum {
  private shift = -Infinity;
  private sum = 0;

  add(log: number): void {
    if (log === this.shift) this.sum += 1;
    else if (log < this.shift) this.sum += Math.exp(log - this.shift);
    else {
      this.sum = this.sum * Math.exp(this.shift - log) + 1;
      this.shift = log;
    }
  }

  get log(): number {
    return this.shift + Math.log(this.sum);
  }

  over(whole: LogSum): number {
    return Math.min(1, (this.sum * Math.exp(this.shift - whole.shift)) / whole.sum);
  }
}

/** The mass at the largest of the values seen. */
class TopMass {
  private top = -Infinity;
  mass = new LogSum();

  add(value: number, logWeight: number, tie: number): void {
    if (value < this.top - tie) return;
    if (value > this.top + tie) {
      this.top = value;
      this.mass = new LogSum();
    }
    this.mass.add(logWeight);
  }
}

/** How a p-value was computed. */
export type Sampler = "enumeration" | "counts" | "rejection" | "mcmc";

/** Where the observed statistic lies among the feasible assignments', at one effect size. Ties count on both sides. */
export class Tally {
  readonly tau: number;
  readonly observed: number;
  readonly sampler: Sampler;
  readonly total = new LogSum();
  readonly atLeast = new LogSum();
  readonly atMost = new LogSum();
  /** For an exact sampler: the number of feasible assignments, and the mass at the two extremes. */
  readonly support = new LogSum();
  readonly highest = new TopMass();
  readonly lowest = new TopMass();
  /** For a random one: the draws counted, the proposals made, and those that were accepted. */
  draws = 0;
  proposals = 0;
  accepted = 0;
  /** For a chain: the standard error of a one-sided p-value. */
  chainError?: number;
  private readonly tie: number;

  /** The model must be at the observed assignment. */
  constructor({ statistic }: Model, tau: number, sampler: Sampler) {
    this.tau = tau;
    this.sampler = sampler;
    this.observed = statistic.value(tau);
    this.tie = TIE * Math.max(statistic.unit, Number.isFinite(this.observed) ? Math.abs(this.observed) : 0);
    // Counting the observed assignment among random draws makes the p-value valid for any number of them.
    if (!this.isExact) this.add(this.observed, 0);
  }

  get isExact(): boolean {
    return this.sampler === "enumeration" || this.sampler === "counts";
  }

  reaches(value: number): boolean {
    return value >= this.observed - this.tie;
  }

  private add(value: number, logWeight: number): void {
    this.total.add(logWeight);
    if (this.reaches(value)) this.atLeast.add(logWeight);
    if (value <= this.observed + this.tie) this.atMost.add(logWeight);
  }

  addDraw(value: number): void {
    this.draws++;
    this.add(value, 0);
  }

  addExact(value: number, logWeight: number, logWays: number): void {
    this.add(value, logWeight);
    this.support.add(logWays);
    this.highest.add(value, logWeight, this.tie);
    this.lowest.add(-value, logWeight, this.tie);
  }

  get greater(): number {
    return this.atLeast.over(this.total);
  }

  get less(): number {
    return this.atMost.over(this.total);
  }
}
