import { column, crossVector, type DenseMatrix, InputError, mean, norm, transpose } from "@selinf/numerics";
import { oncePer } from "../caches.js";
import type { ModelOptions } from "../events/model-matrix.js";
import { modelFit } from "./model-fit.js";
import { Deferred, mapTerms, type Polynomials, signed } from "./polynomials.js";
import { CANCELLED } from "./tape.js";

export function centred(values: Float64Array): Float64Array {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** A rule is rerun for every piece of the line, always on the same matrix. */
const columnNorms: (x: DenseMatrix) => { raw: Float64Array; centred: Float64Array } = /* @__PURE__ */ oncePer((x) => {
  const each = (prepare: (values: Float64Array) => Float64Array): Float64Array =>
    Float64Array.from({ length: x.columns }, (_, j) => norm(prepare(column(x, j))));
  return { raw: each((values) => values), centred: each(centred) };
});

function requireRows(vector: Polynomials, rows: number, operation: string): void {
  const { length } = vector.terms[0];
  if (length !== rows)
    throw new InputError("lengthMismatch", `\`${operation}\` needs a vector of length ${rows}, not ${length}.`);
}

/** X'v; standardised, the columns are first centred and given unit length, and a constant one scores 0. */
export function crossWith(vector: Polynomials, x: DenseMatrix, standardize: boolean, operation = "cross"): Polynomials {
  requireRows(vector, x.rows, operation);
  const norms = columnNorms(x);
  return mapTerms(vector, (term, degree) => {
    const noise = degree === 0 ? 0 : CANCELLED * norm(term);
    return crossVector(x, standardize ? centred(term) : term).map((value, j) => {
      if (Math.abs(value) <= noise * norms.raw[j]) return 0;
      if (!standardize) return value;
      return norms.centred[j] > CANCELLED * norms.raw[j] ? value / norms.centred[j] : 0;
    });
  });
}

/** Xv. */
export function multiplyBy(vector: Polynomials, x: DenseMatrix): Polynomials {
  return crossWith(vector, transpose(x), false, "combine");
}

/** The residual or the slopes of a least-squares fit of the vector on a design. */
export function fitOn(
  vector: Polynomials,
  x: DenseMatrix,
  options: ModelOptions,
  part: "residual" | "coefficients",
): Polynomials {
  requireRows(vector, x.rows, part);
  const fit = modelFit(x, options);
  const { intercept = true } = options;
  if (part === "coefficients") return mapTerms(vector, (term) => fit.coefficients(term).slice(Number(intercept)));
  const { tape, terms } = signed(vector);
  const residual = (): Polynomials => ({
    tape,
    terms: terms.map((term, degree) => fit.residual(term, degree > 0)),
    absolute: false,
  });
  const { sumOfSquares } = fit;
  if (!sumOfSquares || terms.length !== 2) return residual();
  return new Deferred(tape, residual, undefined, () => ({
    tape,
    terms: sumOfSquares(terms[0], terms[1]).map(single),
    absolute: false,
  }));
}

function single(value: number): Float64Array {
  const term = new Float64Array(1);
  term[0] = value;
  return term;
}

/** The sum of the entries. */
export function total(vector: Polynomials): Polynomials {
  if (vector.sum) return vector.sum();
  return mapTerms(vector, (term, degree) => {
    let sum = 0;
    let size = 0;
    for (let i = 0; i < term.length; i++) {
      sum += term[i];
      size += Math.abs(term[i]);
    }
    return single(degree > 0 && Math.abs(sum) <= CANCELLED * size ? 0 : sum);
  });
}
