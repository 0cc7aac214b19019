import { normalCdf, normalQuantile } from "@selinf/numerics";
import { rootIn, type SelectedNormal } from "./selected-normal.js";

/** The inversion of the shortest acceptance regions (Benjamini and Weinstein 2011, section 2), for x ≥ cutoff. */
export class Shortest {
  readonly law: SelectedNormal;
  readonly alpha: number;
  /** The usual two-sided critical value. */
  readonly z: number;
  /** From this mean on, the region no longer reaches below −cutoff. */
  readonly oneSidedFrom: number;
  /** From this mean on, the region is symmetric about it and clear of the cutoff. */
  readonly symmetricFrom: number;
  /** Zero is accepted up to this x. */
  readonly zeroAcceptedTo: number;

  constructor(law: SelectedNormal, alpha: number) {
    this.law = law;
    this.alpha = alpha;
    this.z = -normalQuantile(alpha / 2);
    this.oneSidedFrom = rootIn((t) => law.tail(law.cutoff + t, t) - alpha / 2, 0, this.z);
    this.symmetricFrom = this.upper(law.cutoff);
    this.zeroAcceptedTo = law.cut(alpha / 2, 0);
  }

  /** The mass outside a symmetric region at t: alpha Q(t) + 1 − Q(t), with no subtraction from 1. */
  private outsideMass(t: number): number {
    const hole = normalCdf(this.law.cutoff - t) - normalCdf(-this.law.cutoff - t);
    return this.alpha + (1 - this.alpha) * hole;
  }

  /** The length of the region at t ≥ 0, without the hole. */
  regionLength(t: number): number {
    const { law, alpha } = this;
    if (t < this.oneSidedFrom) return 2 * (law.cut(alpha / 2, t) - law.cutoff);
    if (t < this.symmetricFrom) return t + law.cut(alpha - law.tail(law.cutoff + t, t), t) - law.cutoff;
    return -2 * normalQuantile(this.outsideMass(t) / 2);
  }

  /** Solves 2 Φ(t − x) − 1 = (1 − alpha) Q(t); the paper's printed equation does not invert its regions. */
  upper(x: number): number {
    return x + rootIn((reach) => 2 * normalCdf(-reach) - this.outsideMass(x + reach), 0, this.z);
  }

  lower(x: number): number {
    const { law, alpha, oneSidedFrom, symmetricFrom } = this;
    if (x <= law.cutoff + 2 * oneSidedFrom)
      return rootIn((t) => law.tail(x - t, t) - alpha / 2, -oneSidedFrom, oneSidedFrom);
    if (x <= 2 * symmetricFrom - law.cutoff)
      return rootIn((t) => law.bothTails(law.cutoff + t, x - t, t) - alpha, oneSidedFrom, symmetricFrom);
    const farthest = Math.min(this.z, x - symmetricFrom);
    return x - rootIn((reach) => 2 * normalCdf(-reach) - this.outsideMass(x - reach), 0, farthest);
  }
}
