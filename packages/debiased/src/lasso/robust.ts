import { listInWords, type Warning } from "@selinf/core";
import { dot, mean } from "@selinf/numerics";

/** n/df below is 3 for normal scores and errors, and seldom passes this without a rare value in either. */
const RARE = 20;
/** With fewer degrees of freedom, a robust standard error is often far too small. */
const FEW_DEGREES = 30;

/** The rows' parts in an estimate's error, whose length is its robust standard error. */
export function influenceOf(score: Float64Array, residual: Float64Array): Float64Array {
  const parts = score.map((value, i) => value * residual[i]);
  const center = mean(parts);
  return parts.map((value) => value - center);
}

function kurtosis(values: Float64Array): number {
  const squares = values.map((value) => value * value);
  return (values.length * dot(squares, squares)) / dot(values, values) ** 2;
}

/**
 * Whether a robust variance rests on a few rows. Under equal variances it has df = 2n/(k(score) (k(residual) − 1))
 * degrees of freedom, for the kurtosis k: with a rare indicator and a rare outcome, twice the cases expected to have both.
 */
export function restsOnFewRows(score: Float64Array, residual: Float64Array): boolean {
  const rowsPerDegree = (kurtosis(score) * (kurtosis(residual) - 1)) / 2;
  return rowsPerDegree > RARE && score.length < FEW_DEGREES * rowsPerDegree;
}

export function fewRowsWarnings(names: string[]): Warning[] {
  if (names.length === 0) return [];
  const message = `The \`robust\` standard errors of ${listInWords(names.map((name) => JSON.stringify(name)))} rest on a few rows, as with a rare indicator or a rare outcome, and can be far too small. The ordinary ones were used where they are larger, and these p-values are rough.`;
  return [{ code: "fewInformativeRows", message }];
}
