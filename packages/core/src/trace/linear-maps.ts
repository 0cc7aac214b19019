import { column, crossVector, type DenseMatrix, InputError, mean, norm, QR, transpose } from "@selinf/numerics";
import { oncePer } from "../caches.js";
import { type ModelOptions, modelMatrix } from "../events/model-matrix.js";
import { mapTerms, type Polynomials } from "./polynomials.js";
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
  const qr = new QR(modelMatrix(x, options));
  const { rows, intercept = true } = options;
  return mapTerms(vector, (term, degree) => {
    const values = rows ? Float64Array.from(rows, (i) => term[i]) : term;
    if (part === "coefficients") return qr.solve(values).slice(Number(intercept));
    const residual = qr.residual(values);
    return degree > 0 && norm(residual) <= CANCELLED * norm(values) ? residual.fill(0) : residual;
  });
}

/** The sum of the entries. */
export function total(vector: Polynomials): Polynomials {
  return mapTerms(vector, (term, degree) => {
    const sum = term.reduce((partial, value) => partial + value, 0);
    const size = term.reduce((partial, value) => partial + Math.abs(value), 0);
    return Float64Array.of(degree > 0 && Math.abs(sum) <= CANCELLED * size ? 0 : sum);
  });
}
