import { InputError, type RegressionData, toMatrix } from "@selinf/core";
import { allocate, column, createMatrix, selectColumns } from "@selinf/numerics";
import { type Design, type DesignOptions, prepareDesign, quoteColumn, scatter } from "@selinf/solvers";
import { duplicatePairs } from "../shared/duplicates.js";
import { range } from "../shared/gram.js";
import { norm } from "../shared/scores.js";
import { weightedDesign } from "./trim.js";

/** The prepared design, in which a constant column is zero. */
export function designWithConstants(data: RegressionData, settings: DesignOptions): Design {
  const given = toMatrix(data.x, { names: data.names });
  const { rows: n, columns: p } = given;
  const varying = range(p).filter((j) =>
    column(given, j).some((value, _, all) => value !== (settings.intercept ? all[0] : 0)),
  );
  if (varying.length === p || varying.length === 0) return prepareDesign({ x: given, names: data.names }, settings);
  const part = prepareDesign(
    { x: selectColumns(given, varying), names: varying.map((j) => data.names?.[j] ?? `x${j}`) },
    settings,
  );
  const x = createMatrix(n, p, allocate);
  for (const [at, j] of varying.entries()) column(x, j).set(column(part.x, at));
  const { gram } = weightedDesign(x, scatter(varying, part.scales, p));
  return {
    ...part,
    p,
    x,
    gram,
    names: data.names,
    centers: scatter(varying, part.centers, p),
    scales: scatter(varying, part.scales, p).map((scale) => scale || 1),
  };
}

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
