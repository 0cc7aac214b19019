import { InputError } from "@selinf/numerics";
import type { MatrixLike } from "../data/shapes.js";
import { toMatrix } from "../data/to-matrix.js";
import type { ModelOptions } from "../events/model-matrix.js";
import { crossWith, fitOn, multiplyBy, total } from "./linear-maps.js";
import { extremes, orderOf, product, requireAtLeast, signed } from "./polynomials.js";
import { untraceable } from "./tape.js";
import { TracedNumber } from "./traced-number.js";
import { TracedValue } from "./traced-value.js";

/** What a traced vector combines with: one number for all entries, or one for each. */
export type VectorOperand = number | ArrayLike<number> | TracedNumber | TracedVector;

/** A vector that depends on the response. Its comparisons give plain booleans and indices, and are recorded. */
export class TracedVector extends TracedValue<VectorOperand, number | ArrayLike<number>> {
  /** Joins numbers, at least one of them traced, into a vector. */
  static from(entries: Iterable<TracedNumber | number>): TracedVector {
    const list = [...entries];
    const first = list.find((entry) => entry instanceof TracedNumber);
    if (!first) throw untraceable("`TracedVector.from` needs at least one traced number.");
    const lifter = new TracedVector(first.polynomials);
    const parts = list.map((entry) => signed(lifter.lift(entry, "from")).terms);
    const count = parts.reduce((most, part) => Math.max(most, part.length), 0);
    const terms = Array.from({ length: count }, () => new Float64Array(parts.length));
    for (let i = 0; i < parts.length; i++) for (let k = 0; k < parts[i].length; k++) terms[k][i] = parts[i][k][0];
    return new TracedVector({ tape: first.polynomials.tape, terms, absolute: false });
  }

  /** The number of entries. */
  get length(): number {
    return this.polynomials.terms[0].length;
  }

  /** One entry. */
  at(index: number): TracedNumber {
    return new TracedNumber(this.pick([index]).polynomials);
  }

  /** The entries at some indices. */
  pick(indices: ArrayLike<number>): TracedVector {
    const list = Array.from(indices);
    for (const index of list) {
      if (Number.isInteger(index) && index >= 0 && index < this.length) continue;
      throw new InputError("outOfRange", `A traced vector of length ${this.length} has no entry ${index}.`);
    }
    const terms = this.polynomials.terms.map((term) => Float64Array.from(list, (index) => term[index]));
    return this.like({ tape: this.polynomials.tape, terms, absolute: this.polynomials.absolute });
  }

  /** The entries in turn. */
  *[Symbol.iterator](): Iterator<TracedNumber> {
    for (let i = 0; i < this.length; i++) yield this.at(i);
  }

  /** A function of each entry. */
  map(transform: (entry: TracedNumber, index: number) => TracedNumber | number): TracedVector {
    // Multiplying by 0 keeps a constant traced, so that the result is a vector whatever the branches taken.
    return TracedVector.from(
      Array.from(this, (entry, i) => {
        const value = transform(entry, i);
        return typeof value === "number" ? entry.multiply(0).add(value) : value;
      }),
    );
  }

  /** The sum of the entries. */
  sum(): TracedNumber {
    return new TracedNumber(total(this.polynomials));
  }

  /** The mean of the entries. */
  mean(): TracedNumber {
    return this.sum().divide(this.length);
  }

  /** The inner product with constants or with another traced vector. */
  dot(other: ArrayLike<number> | TracedVector): TracedNumber {
    if (other === this && this.polynomials.sumOfSquares) return this.square().sum();
    if (other.length !== this.length)
      throw new InputError("lengthMismatch", `\`dot\` was given lengths ${this.length} and ${other.length}.`);
    return new TracedNumber(total(product(this.polynomials, this.lift(other, "dot"), "dot")));
  }

  /** X'v: the inner product with each column. With `standardize`, columns are centred and given unit length first. */
  cross(x: MatrixLike, { standardize = false }: { standardize?: boolean } = {}): TracedVector {
    return this.like(crossWith(this.polynomials, toMatrix(x), standardize));
  }

  /** Xv: the columns combined with these entries as their coefficients. */
  combine(x: MatrixLike): TracedVector {
    return this.like(multiplyBy(this.polynomials, toMatrix(x)));
  }

  /** The residual of a least-squares fit on a design, one entry per row used. */
  residual(x: MatrixLike, options: ModelOptions = {}): TracedVector {
    return this.like(fitOn(this.polynomials, toMatrix(x), options, "residual"));
  }

  /** The slopes of a least-squares fit on a design; 0 for a column that depends on earlier ones. */
  coefficients(x: MatrixLike, options: ModelOptions = {}): TracedVector {
    return this.like(fitOn(this.polynomials, toMatrix(x), options, "coefficients"));
  }

  /** Whether each entry is strictly greater. */
  greaterThan(other: VectorOperand): boolean[] {
    return this.compare(other, true);
  }

  /** Whether each entry is strictly less. */
  lessThan(other: VectorOperand): boolean[] {
    return this.compare(other, false);
  }

  /** The index of the largest entry; a tie goes to the lowest. */
  argmax(): number {
    return extremes(this.polynomials, 1, true, "argmax")[0];
  }

  /** The index of the smallest entry; a tie goes to the lowest. */
  argmin(): number {
    return extremes(this.polynomials, 1, false, "argmin")[0];
  }

  /** The largest entry. */
  max(): TracedNumber {
    return this.at(this.argmax());
  }

  /** The smallest entry. */
  min(): TracedNumber {
    return this.at(this.argmin());
  }

  /** The indices of the `count` largest entries, ascending. It is far faster than a sort, whose every swap is a piece. */
  top(count: number): number[] {
    return extremes(this.polynomials, count, true, "top");
  }

  /** The indices that put the entries in ascending order, or in descending order. */
  argsort({ descending = false }: { descending?: boolean } = {}): number[] {
    const vector = this.polynomials;
    const order = orderOf(vector, descending);
    for (let rank = 1; rank < order.length; rank++) {
      const [before, after] = [order[rank - 1], order[rank]];
      requireAtLeast(vector, descending ? before : after, vector, descending ? after : before);
    }
    return order;
  }

  /** The entries in ascending order, or in descending order. */
  sort(options: { descending?: boolean } = {}): TracedVector {
    return this.pick(this.argsort(options));
  }
}
