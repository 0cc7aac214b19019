import { InputError, type Interval, quadraticSet } from "@selinf/numerics";

/** A sum below this share of its terms is what rounding left of an exact zero. */
export const CANCELLED = 1e-13;

export function cleanSum(a: number, b: number): number {
  const sum = a + b;
  return Math.abs(sum) <= CANCELLED * Math.abs(a) ? 0 : sum;
}

export function untraceable(problem: string): InputError {
  return new InputError("untraceable", problem);
}

/** The offsets along the line at which every comparison made so far comes out the same. */
export class Tape {
  private lower = -Infinity;
  private upper = Infinity;

  get interval(): Interval {
    return [this.lower, this.upper];
  }

  /** Notes that slack + slope t + curvature t², which is not negative at t = 0, must stay so. */
  require(slack: number, slope: number, curvature: number): void {
    if (curvature !== 0) {
      const [from, to] = quadraticSet(curvature, slope, slack).find(([a, b]) => a <= 0 && b >= 0) ?? [0, 0];
      this.lower = Math.max(this.lower, from);
      this.upper = Math.min(this.upper, to);
    } else if (slope > 0) this.lower = Math.max(this.lower, -slack / slope);
    else if (slope < 0) this.upper = Math.min(this.upper, -slack / slope);
  }
}
