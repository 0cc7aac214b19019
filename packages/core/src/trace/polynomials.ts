import { InputError } from "@selinf/numerics";
import { cleanSum, type Tape, untraceable } from "./tape.js";

/** A vector of polynomials in the offset along the line. */
export interface Polynomials {
  tape: Tape;
  /** The values, the slopes and the curvatures, as far as the degree goes. */
  terms: Float64Array[];
  /** The entries stand for their absolute values. Comparisons need no signs, so these are recorded only when used. */
  absolute: boolean;
  /** The sum of the entries, and of their squares, where these are known without the entries. */
  sum?: () => Polynomials;
  sumOfSquares?: () => Polynomials;
}

/** Polynomials whose terms are worked out only if they are read: most residuals are just squared and summed. */
export class Deferred implements Polynomials {
  readonly absolute: boolean = false;
  private computed: Float64Array[] | undefined = undefined;

  constructor(
    readonly tape: Tape,
    private readonly compute: () => Polynomials,
    readonly sum?: () => Polynomials,
    readonly sumOfSquares?: () => Polynomials,
  ) {}

  get terms(): Float64Array[] {
    this.computed ??= this.compute().terms;
    return this.computed;
  }
}

/** The entries' squares. */
export function squares(vector: Polynomials, operation: string): Polynomials {
  const compute = (): Polynomials => {
    const plain = { tape: vector.tape, terms: vector.terms, absolute: false };
    return product(plain, plain, operation);
  };
  return vector.sumOfSquares ? new Deferred(vector.tape, compute, vector.sumOfSquares) : compute();
}

function signOf(value: number): number {
  return value < 0 ? -1 : 1;
}

export function valueAt({ terms, absolute }: Polynomials, i: number): number {
  const value = terms[0][terms[0].length === 1 ? 0 : i];
  return absolute ? Math.abs(value) : value;
}

/** Takes pending absolute values, recording each sign. */
export function signed(vector: Polynomials): Polynomials {
  if (!vector.absolute) return vector;
  const { tape } = vector;
  const terms = vector.terms.map((term) => term.map((value, i) => value * signOf(vector.terms[0][i])));
  for (let i = 0; i < terms[0].length; i++) tape.require(terms[0][i], terms[1]?.[i] ?? 0, terms[2]?.[i] ?? 0);
  return { tape, terms, absolute: false };
}

/** Applies a linear map to every term. */
export function mapTerms(vector: Polynomials, map: (term: Float64Array, degree: number) => Float64Array): Polynomials {
  return { tape: vector.tape, terms: signed(vector).terms.map(map), absolute: false };
}

/** The length of an entry-wise result; a single number goes with any length. */
export function commonLength(a: Polynomials, b: Polynomials, operation: string): number {
  const [left, right] = [a.terms[0].length, b.terms[0].length];
  if (left === right || left === 1 || right === 1) return left === 1 ? right : left;
  throw new InputError("lengthMismatch", `\`${operation}\` was given lengths ${left} and ${right}.`);
}

function entry(term: Float64Array | undefined, i: number): number {
  return term === undefined ? 0 : term[term.length === 1 ? 0 : i];
}

/** a + sign × b. */
export function combine(a: Polynomials, b: Polynomials, sign: number, operation: string): Polynomials {
  const length = commonLength(a, b, operation);
  const [left, right] = [signed(a).terms, signed(b).terms];
  const terms = Array.from({ length: Math.max(left.length, right.length) }, (_, degree) =>
    new Float64Array(length).map((_, i) => {
      const [first, second] = [entry(left[degree], i), sign * entry(right[degree], i)];
      return degree === 0 ? first + second : cleanSum(first, second);
    }),
  );
  return { tape: a.tape, terms, absolute: false };
}

export function product(a: Polynomials, b: Polynomials, operation: string): Polynomials {
  const length = commonLength(a, b, operation);
  const degree = a.terms.length + b.terms.length - 2;
  if (degree > 2) {
    throw untraceable(
      `\`${operation}\` would give a polynomial of degree ${degree} in the response; tracing allows 2 at most.`,
    );
  }
  // |a||b| = |ab| and c|a| = |ca| for c ≥ 0, so the signs can still wait.
  const absolute = a.absolute && (b.absolute || (b.terms.length === 1 && b.terms[0].every((value) => value >= 0)));
  const [left, right] = absolute ? [a.terms, b.terms] : [signed(a).terms, signed(b).terms];
  const terms = Array.from({ length: degree + 1 }, () => new Float64Array(length));
  for (const [j, first] of left.entries()) {
    for (const [k, second] of right.entries()) {
      // A single number goes with every entry.
      const [out, firstStep, secondStep] = [terms[j + k], Number(first.length > 1), Number(second.length > 1)];
      for (let i = 0; i < length; i++) out[i] += first[i * firstStep] * second[i * secondStep];
    }
  }
  return { tape: a.tape, terms, absolute };
}

/** Records that entry i of a is at least entry j of b, which must hold at the point. */
export function requireAtLeast(a: Polynomials, i: number, b: Polynomials, j: number): void {
  const { tape } = a;
  const sign = a.absolute ? signOf(entry(a.terms[0], i)) : 1;
  const value = sign * entry(a.terms[0], i);
  const slope = sign * entry(a.terms[1], i);
  const curvature = sign * entry(a.terms[2], i);
  const rival = entry(b.terms[0], j);
  const rivalSlope = entry(b.terms[1], j);
  const rivalCurvature = entry(b.terms[2], j);
  tape.require(value - rival, cleanSum(slope, -rivalSlope), cleanSum(curvature, -rivalCurvature));
  // a ≥ |b| is a ≥ b and a ≥ −b, whatever the sign of b.
  if (b.absolute) tape.require(value + rival, cleanSum(slope, rivalSlope), cleanSum(curvature, rivalCurvature));
}

/** Whether a > b, entry by entry, with each outcome recorded. */
export function exceeds(a: Polynomials, b: Polynomials, operation: string): boolean[] {
  return Array.from({ length: commonLength(a, b, operation) }, (_, i) => {
    const outcome = valueAt(a, i) > valueAt(b, i);
    if (outcome) requireAtLeast(a, i, b, i);
    else requireAtLeast(b, i, a, i);
    return outcome;
  });
}

/** The indices by value, ties going to the lowest index. Nothing is recorded. */
export function orderOf(vector: Polynomials, descending: boolean): number[] {
  const keys = vector.terms[0].map((_, i) => (descending ? -1 : 1) * valueAt(vector, i));
  return Array.from(keys.keys()).sort((i, j) => keys[i] - keys[j] || i - j);
}

/** The `count` largest or smallest entries, ascending by index. Only that they beat the rest is recorded. */
export function extremes(vector: Polynomials, count: number, largest: boolean, operation: string): number[] {
  const { length } = vector.terms[0];
  if (!(Number.isInteger(count) && count >= 0 && count <= length)) {
    throw new InputError("outOfRange", `\`${operation}\` cannot take ${count} of ${length} entries.`);
  }
  const order = orderOf(vector, largest);
  const chosen = order.slice(0, count);
  for (const i of chosen) {
    for (let rank = count; rank < length; rank++) {
      if (largest) requireAtLeast(vector, i, vector, order[rank]);
      else requireAtLeast(vector, order[rank], vector, i);
    }
  }
  return chosen.sort((i, j) => i - j);
}
