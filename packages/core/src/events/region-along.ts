import { complement, createRandom, InputError, type Interval, intersect, norm, unionOf } from "@selinf/numerics";
import type { Curve } from "./curves.js";
import { multiplyPolynomials, negativeSet } from "./polynomial.js";

/**
 * Rows quadratic(y, y) + linear(y) + constant ≥ 0, all of which hold. The parts are operators, so no matrix of
 * constraints is ever formed. Each returns one number per row and must not change its arguments.
 */
export interface Inequalities {
  /** A linear map, with no constant of its own. */
  linear?(v: Float64Array): ArrayLike<number>;
  /** A symmetric bilinear form per row. */
  quadratic?(u: Float64Array, v: Float64Array): ArrayLike<number>;
  /** One number for all rows, or one per row. Default: 0. */
  constant?: number | ArrayLike<number>;
  /** How large the terms of `quadratic(u, v)` are, so that rounding noise can be told from a true value. Default: estimated. */
  size?(u: Float64Array, v: Float64Array): ArrayLike<number>;
}

/** A set of responses: inequalities, a list of events that all hold, or `anyOf` a list of them. */
export type SelectionEvent =
  | Inequalities
  | readonly SelectionEvent[]
  | {
      /** At least one of these holds, as when a sign is not conditioned on. */
      anyOf: readonly SelectionEvent[];
    };

/** A coefficient below this share of its natural size is rounding, and would invent an edge near 1e15. */
const NOISE = 1e-12;

interface Term {
  values: ArrayLike<number>;
  sizes: ArrayLike<number>;
  /** The polynomial in t that multiplies this term, and what multiplies its sizes. */
  factor: number[];
  scale: number;
}

/** Two fixed random vectors of length √n: an operator's value at them is about its norm. */
function probes(length: number): Float64Array[] {
  const random = createRandom(0);
  return [0, 1].map(() => random.fillNormal(new Float64Array(length)));
}

function termsOf(rows: Inequalities, { vectors, weight }: Curve): Term[] {
  const power = (degree: number, coefficient: number): number[] => [...Array(degree).fill(0), coefficient];
  const norms = vectors.map((vector) => norm(vector));
  const [first, second] = rows.linear || !rows.size ? probes(vectors[0].length) : [];
  const terms: Term[] = [];
  if (rows.linear) {
    const sizes = rows.linear(first);
    for (const [i, vector] of vectors.entries()) {
      terms.push({
        values: rows.linear(vector),
        sizes,
        factor: multiplyPolynomials(power(i, 1), weight),
        scale: norms[i],
      });
    }
  }
  if (rows.quadratic) {
    const estimate = rows.size ? [] : rows.quadratic(first, second);
    for (const [i, u] of vectors.entries()) {
      for (let j = i; j < vectors.length; j++) {
        terms.push({
          values: rows.quadratic(u, vectors[j]),
          sizes: rows.size?.(u, vectors[j]) ?? estimate,
          factor: power(i + j, i === j ? 1 : 2),
          scale: rows.size ? 1 : norms[i] * norms[j],
        });
      }
    }
  }
  if (terms.length === 0) throw new InputError("invalidEvent", "Inequalities need a `linear` or a `quadratic` part.");
  const { constant = 0 } = rows;
  const count = terms[0].values.length;
  const values = typeof constant === "number" ? new Float64Array(count).fill(constant) : constant;
  terms.push({ values, sizes: values, factor: multiplyPolynomials(weight, weight), scale: 1 });
  if (terms.some((term) => term.values.length !== count)) {
    throw new InputError("invalidEvent", "The parts of the inequalities have different numbers of rows.");
  }
  return terms;
}

function solveRows(rows: Inequalities, curve: Curve): Interval[] {
  const terms = termsOf(rows, curve);
  const length = Math.max(...terms.map(({ factor }) => factor.length));
  const coefficients: number[] = Array(length).fill(0);
  const sizes: number[] = Array(length).fill(0);
  const excluded: Interval[] = [];
  for (let row = 0; row < terms[0].values.length; row++) {
    coefficients.fill(0);
    sizes.fill(0);
    for (const term of terms) {
      const value = term.values[row];
      if (!Number.isFinite(value)) throw new InputError("invalidEvent", `Row ${row} of the inequalities is ${value}.`);
      const size = term.scale * Math.abs(term.sizes[row]);
      for (let k = 0; k < term.factor.length; k++) {
        coefficients[k] += term.factor[k] * value;
        sizes[k] += term.factor[k] * size;
      }
    }
    for (let k = 0; k < length; k++) {
      // The constant is the observed slack: it is cleared only where rounding has made it negative.
      if (Math.abs(coefficients[k]) <= NOISE * sizes[k] && (k > 0 || coefficients[0] < 0)) coefficients[k] = 0;
    }
    excluded.push(...negativeSet(coefficients, curve.domain));
  }
  return intersect(complement(unionOf(excluded)), [curve.domain]);
}

function solve(event: SelectionEvent, curve: Curve): Interval[] {
  if (Array.isArray(event)) return event.reduce((set, part) => intersect(set, solve(part, curve)), [curve.domain]);
  if ("anyOf" in event) return unionOf(event.anyOf.flatMap((part) => solve(part, curve)));
  return solveRows(event as Inequalities, curve);
}

/** The values of a curve's statistic at which the response lies in an event. */
export function regionAlong(event: SelectionEvent, curve: Curve): Interval[] {
  return unionOf(solve(event, curve).map(([from, to]): Interval => [curve.statisticAt(from), curve.statisticAt(to)]));
}
