import { TracedValue } from "./traced-value.js";

/** A number that depends on the response. Its comparisons give plain booleans, and are recorded. */
export class TracedNumber extends TracedValue<number | TracedNumber, number> {
  /** Whether it is strictly greater. */
  greaterThan(other: number | TracedNumber): boolean {
    return this.compare(other, true)[0];
  }

  /** Whether it is strictly less. */
  lessThan(other: number | TracedNumber): boolean {
    return this.compare(other, false)[0];
  }

  /** −1 if it is negative, otherwise 1. */
  sign(): number {
    return this.lessThan(0) ? -1 : 1;
  }

  /** The greater of the two. */
  max(other: number | TracedNumber): TracedNumber {
    return this.lessThan(other) ? this.like(this.lift(other, "max")) : this;
  }

  /** The lesser of the two. */
  min(other: number | TracedNumber): TracedNumber {
    return this.greaterThan(other) ? this.like(this.lift(other, "min")) : this;
  }
}
