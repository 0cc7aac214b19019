import { Cholesky, column, type DenseMatrix, gather, InputError } from "@selinf/numerics";
import { type Design, quoteColumn } from "./design.js";

/** In writing one column in terms of others, a part below this share of its length is rounding. */
const NEGLIGIBLE_PART = 1e-6;
const MAX_NAMED = 30;

/**
 * Factors the Gram or information matrix of the given columns. If they are collinear, the `InputError` names those
 * involved, and `consequence` finishes the sentence "…, so ". A column index of −1 stands for the intercept.
 */
export function factorColumns(
  data: Pick<Design, "names">,
  columns: readonly number[],
  matrix: DenseMatrix,
  consequence: string,
): Cholesky {
  const { factor, kept } = Cholesky.ofIndependent(matrix);
  if (kept.length === columns.length) return factor;
  const dependent = columns.findIndex((_, i) => kept[i] !== i);
  const length = (i: number): number => Math.sqrt(column(matrix, i)[i]);
  const parts = factor.solve(gather(column(matrix, dependent), kept));
  const involved = kept.filter((i, at) => Math.abs(parts[at]) * length(i) > NEGLIGIBLE_PART * length(dependent));
  const names = [...involved, dependent].map((i) => (columns[i] < 0 ? "the intercept" : quoteColumn(data, columns[i])));
  const last = names.pop();
  const others = names.length > MAX_NAMED ? `${names.slice(0, MAX_NAMED).join(", ")}, …` : names.join(", ");
  if (names.length === 0) {
    throw new InputError(
      "collinearColumns",
      `Column ${last} carries no information, so ${consequence}. Leave it out.`,
      "x",
    );
  }
  const [code, relation] =
    names.length === 1 ? ["duplicateColumns", "duplicates, up to their units"] : ["collinearColumns", "collinear"];
  throw new InputError(
    code,
    `Columns ${others} and ${last} are ${relation}, so ${consequence}. Leave one out, or the factor that it comes from.`,
    "x",
  );
}
