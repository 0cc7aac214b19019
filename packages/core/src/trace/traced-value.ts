import { toVector } from "../data/to-vector.js";
import { combine, exceeds, type Polynomials, product, squares } from "./polynomials.js";
import { untraceable } from "./tape.js";

/** A number or a vector that depends on the response, with the arithmetic that the two share. It combines with an `Operand`, and divides by a `Constant`. */
export abstract class TracedValue<Operand, Constant> {
  /** @internal */
  readonly polynomials: Polynomials;

  /** @internal */
  constructor(polynomials: Polynomials) {
    this.polynomials = polynomials;
  }

  /** @internal */
  protected like(polynomials: Polynomials): this {
    return new (this.constructor as new (polynomials: Polynomials) => this)(polynomials);
  }

  /** @internal */
  protected lift(operand: unknown, operation: string): Polynomials {
    if (operand instanceof TracedValue) return operand.polynomials;
    const values = typeof operand === "number" ? [operand] : (operand as ArrayLike<number>);
    if (Array.isArray(values) && values.some((value) => value instanceof TracedValue)) {
      throw untraceable(`\`${operation}\` was given a list of traced numbers. Join them with TracedVector.from first.`);
    }
    return { tape: this.polynomials.tape, terms: [toVector(values, operation)], absolute: false };
  }

  /** @internal */
  protected compare(other: unknown, greater: boolean): boolean[] {
    const operation = greater ? "greaterThan" : "lessThan";
    const [own, rival] = [this.polynomials, this.lift(other, operation)];
    return greater ? exceeds(own, rival, operation) : exceeds(rival, own, operation);
  }

  /** The sum, entry by entry. */
  add(other: Operand): this {
    return this.like(combine(this.polynomials, this.lift(other, "add"), 1, "add"));
  }

  /** The difference, entry by entry. */
  subtract(other: Operand): this {
    return this.like(combine(this.polynomials, this.lift(other, "subtract"), -1, "subtract"));
  }

  /** The product, entry by entry. Its degree in the response must not exceed 2. */
  multiply(other: Operand): this {
    return this.like(product(this.polynomials, this.lift(other, "multiply"), "multiply"));
  }

  /** The quotient by constants. To compare a ratio of traced values, multiply the other side instead. */
  divide(other: Constant): this {
    const divisor = this.lift(other, "divide");
    if (divisor.terms.length > 1) {
      throw untraceable(
        "`divide` by a traced value gives no polynomial. Multiply the other side of the comparison instead.",
      );
    }
    if (divisor.terms[0].includes(0)) throw untraceable("`divide` was given a zero.");
    return this.like(
      product(
        this.polynomials,
        { tape: divisor.tape, absolute: divisor.absolute, terms: [divisor.terms[0].map((value) => 1 / value)] },
        "divide",
      ),
    );
  }

  /** The negative. */
  negate(): this {
    return this.multiply(-1 as Operand);
  }

  /** The absolute value. */
  abs(): this {
    const { tape, terms } = this.polynomials;
    return this.like({ tape, terms, absolute: true });
  }

  /** The square. */
  square(): this {
    return this.like(squares(this.polynomials, "square"));
  }

  /** Always an error, since a root is no polynomial: compare squares instead. */
  sqrt(): never {
    throw untraceable("`sqrt` of a traced value gives no polynomial. Compare squares instead.");
  }

  /** Always an error: as a plain number, a traced value would influence the selection unseen. */
  [Symbol.toPrimitive](): never {
    throw untraceable(
      "A traced value was used as a plain number, with an operator such as > or + or in a function of Math. Use its methods: greaterThan, add, multiply, abs, …",
    );
  }

  /** Always an error: a selection must be plain data. */
  toJSON(): never {
    throw untraceable("A traced value cannot be part of the selection. Return indices, signs or other plain data.");
  }
}
