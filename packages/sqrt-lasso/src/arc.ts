import { type Interval, intersect, quadraticSet, unionOf } from "@selinf/numerics";

/**
 * The part of a half circle through the point (along, across), with across > 0, that satisfies linear rows. Positions
 * are the tangent τ of half the angle turned from that point, so each row is a quadratic that holds at τ = 0.
 */
export class Arc {
  private readonly ends: Interval;
  private kept: Interval[];

  constructor(
    private readonly along: number,
    private readonly across: number,
  ) {
    const far = Math.hypot(along, across) + Math.abs(along);
    this.ends = along >= 0 ? [-far / across, across / far] : [-across / far, far / across];
    this.kept = [this.ends];
  }

  /** Adds slack + perAlong × (change in along) + perAcross × (change in across) ≥ 0. */
  require(slack: number, perAlong: number, perAcross: number): void {
    const radial = perAlong * this.along + perAcross * this.across;
    const tangential = perAlong * this.across - perAcross * this.along;
    // A row whose slack exceeds the largest possible change cuts nothing.
    if (slack > Math.hypot(radial, tangential) + radial) return;
    this.kept = intersect(this.kept, quadraticSet(slack - 2 * radial, 2 * tangential, slack));
  }

  /** The values of scale × along/across that are kept; at the starting point it is exactly that. */
  ratios(scale: number): Interval[] {
    const { along, across, ends } = this;
    const ratio = (tau: number): number => {
      const rest = 1 - tau * tau;
      const divisor = across * rest - 2 * along * tau;
      if (tau <= ends[0] || tau >= ends[1] || divisor <= 0) return Math.sign(tau) * Infinity;
      return scale * ((along * rest + 2 * across * tau) / divisor);
    };
    return unionOf(this.kept.map(([lower, upper]): Interval => [ratio(lower), ratio(upper)]));
  }
}
