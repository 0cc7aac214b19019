import { InputError } from "@selinf/core";
import { column, norm } from "@selinf/numerics";
import { type Design, quoteColumn } from "@selinf/solvers";
import { duplicatePairs } from "../common/duplicates.js";

export function requireIdentified(design: Design, columns: readonly number[]): void {
  const constant = columns.find((j) => norm(column(design.x, j)) === 0);
  if (constant !== undefined)
    throw new InputError("constantColumn", `Column ${quoteColumn(design, constant)} is constant. Leave it out.`, "x");
  const pair = duplicatePairs(design.x).find((both) => both.some((j) => columns.includes(j)));
  if (!pair) return;
  const [first, second] = pair.map((j) => quoteColumn(design, j));
  throw new InputError(
    "duplicateColumns",
    `Columns ${first} and ${second} are duplicates, up to their units, so their coefficients are not identified. Leave one out.`,
    "x",
  );
}
