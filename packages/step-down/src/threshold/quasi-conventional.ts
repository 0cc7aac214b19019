import { InputError } from "@selinf/core";
import { findRoot } from "@selinf/numerics";
import { rootIn } from "./selected-normal.js";
import type { Shortest } from "./shortest.js";

/** The weights searched for a length budget; the interval no longer changes visibly beyond them. */
const LOG_WEIGHTS = [-200, 20];

/**
 * The conditional quasi-conventional interval (Benjamini and Weinstein 2011). Its region [t − a, t + b] minimises
 * weight × length + reach below −cutoff, and their (22) reduces to b² = a² + 2 log(1 + 1/weight).
 */
export class QuasiConventional {
  private readonly shortest: Shortest;
  private readonly gap: number;
  /** From this mean on, the region no longer reaches below −cutoff. */
  readonly oneSidedFrom: number;
  /** The lower end is exactly 0 for x from here … */
  readonly zeroFrom: number;
  /** … to here. */
  readonly zeroTo: number;
  /** Beyond this x the lower end jumps to that of the shortest interval. */
  readonly jumpAt: number;

  constructor(shortest: Shortest, weight: number) {
    const { cutoff } = shortest.law;
    this.shortest = shortest;
    this.gap = 2 * Math.log1p(1 / weight);
    this.oneSidedFrom = rootIn((t) => this.spareMass(cutoff + t, t), 0, shortest.oneSidedFrom);
    this.zeroFrom = rootIn((a) => this.spareMass(a, 0), cutoff, shortest.zeroAcceptedTo);
    this.zeroTo = this.rightReach(this.zeroFrom);
    this.jumpAt = this.oneSidedFrom + this.rightReach(cutoff + this.oneSidedFrom);
  }

  private rightReach(leftReach: number): number {
    return Math.sqrt(leftReach * leftReach + this.gap);
  }

  private spareMass(leftReach: number, t: number): number {
    return this.shortest.alpha - this.shortest.law.bothTails(leftReach, this.rightReach(leftReach), t);
  }

  upper(x: number): number {
    return this.shortest.upper(x);
  }

  lower(x: number): number {
    if (x < this.zeroFrom) return -rootIn((t) => this.spareMass(x + t, t), 0, this.oneSidedFrom);
    if (x <= this.zeroTo) return 0;
    if (x > this.jumpAt) return this.shortest.lower(x);
    return rootIn((t) => this.spareMass(Math.sqrt(Math.max((x - t) ** 2 - this.gap, 0)), t), 0, this.oneSidedFrom);
  }

  /** The length over that of the shortest interval, just left of the jump: the paper's (32). */
  worstLengthRatio(): number {
    const upper = this.upper(this.jumpAt);
    return (upper - this.oneSidedFrom) / (upper - this.shortest.lower(this.jumpAt));
  }
}

/** The smallest weight, and so the earliest sign, whose worst length ratio is within the budget. */
export function weightForBudget(shortest: Shortest, budget: number): number {
  const excess = (logWeight: number): number =>
    new QuasiConventional(shortest, Math.exp(logWeight)).worstLengthRatio() - budget;
  const [least, most] = LOG_WEIGHTS;
  if (excess(least) <= 0) return Math.exp(least);
  const shortfall = excess(most);
  if (shortfall <= 0) return Math.exp(findRoot(excess, least, most, 1e-10));
  throw new InputError(
    "outOfRange",
    `No quasi-conventional interval keeps to a \`lengthBudget\` of ${budget} at a cutoff of ${shortest.law.cutoff.toFixed(3)} ` +
      `standard errors. Allow at least ${Math.ceil((budget + shortfall) * 1000) / 1000}, or use the \`intervalType\` "shortest".`,
    "lengthBudget",
  );
}
