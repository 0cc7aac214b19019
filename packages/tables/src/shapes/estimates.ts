import { type EstimatesData, InputError } from "@selinf/core";
import { labelAt, type Table, type TableColumn } from "../table.js";
import { listSome, quote } from "../wording.js";
import { optionalColumn, usualColumn } from "./find-columns.js";
import type { EstimatesRoles } from "./roles.js";
import { CompleteRows, type Shaped } from "./rows.js";

function only(columns: TableColumn[]): TableColumn | undefined {
  return columns.length === 1 ? columns[0] : undefined;
}

function hasNumbers({ numbers }: TableColumn): boolean {
  return numbers.some((value) => !Number.isNaN(value));
}

/** The covariance of the kept rows. */
function keptCovariance(covariance: readonly ArrayLike<number>[], rows: CompleteRows): readonly ArrayLike<number>[] {
  const size = rows.table.rowCount;
  if (rows.kept.length === size) return covariance;
  if (!Array.isArray(covariance) || covariance.length !== size || covariance.some((row) => row.length !== size)) {
    throw new InputError(
      "sizeMismatch",
      `\`covariance\` must be ${size} rows of ${size}, one per row of the file.`,
      "covariance",
    );
  }
  return Array.from(rows.kept, (row) => Array.from(rows.kept, (column) => covariance[row][column]));
}

/** The standard errors. A column that seems to hold them is taken beside "estimate", and is never passed over. */
function errorColumn(table: Table, roles: EstimatesRoles, estimate: TableColumn): TableColumn | undefined {
  if (roles.zScores && (roles.standardError !== undefined || roles.covariance)) {
    throw new InputError("conflictingRoles", "`zScores` have no `standardError` or `covariance`.", "zScores");
  }
  if (roles.standardError !== undefined || roles.covariance || roles.zScores) {
    return optionalColumn(table, roles.standardError, "standardError");
  }
  const usual = usualColumn(table, "standarderror", "standarderrors", "stderror", "stderr", "se");
  if (!usual || estimate === usualColumn(table, "estimate", "estimates")) return usual;
  const message = `The file has a column ${quote(usual.name)}. Give it as \`standardError\`, or set \`zScores\` if ${quote(estimate.name)} holds z-scores.`;
  throw new InputError("missingOption", message, "standardError");
}

export function estimatesData(table: Table, roles: EstimatesRoles): Shaped<EstimatesData> {
  const estimate =
    optionalColumn(table, roles.estimate, "estimate") ??
    usualColumn(table, "estimate", "estimates") ??
    only(table.columns.filter(hasNumbers));
  if (!estimate) {
    const message = `Say with \`estimate\` which column holds the estimates: ${listSome(table.names, quote)}.`;
    throw new InputError("missingOption", message, "estimate");
  }
  const error = errorColumn(table, roles, estimate);
  const texts = table.columns.filter((column) => column.codes && !hasNumbers(column));
  const rowNames = table.rowNames?.codes ? table.rowNames : undefined;
  const name =
    optionalColumn(table, roles.name, "name") ?? rowNames ?? only(texts) ?? usualColumn(table, "name", "term");
  const rows = new CompleteRows(table, [estimate, error], roles.dropMissing ? "drop" : "offer", []);
  const guesses = [
    roles.estimate === undefined && `estimates from ${quote(estimate.name)}`,
    roles.standardError === undefined && error && `standard errors from ${quote(error.name)}`,
    roles.name === undefined && name && name !== rowNames && `names from ${quote(name.name)}`,
  ].filter(Boolean);
  if (guesses.length > 0) rows.warn("guessedColumns", `Took ${guesses.join(", ")}.`);
  const data: EstimatesData = { estimates: rows.numbers(estimate) };
  if (error) data.standardErrors = rows.numbers(error);
  if (roles.covariance) data.covariance = keptCovariance(roles.covariance, rows);
  if (!error && !roles.covariance && !roles.zScores)
    rows.warn("zScores", "With no `standardError` or `covariance`, the estimates are taken as z-scores.");
  // Names follow the file's rows, so that dropping one does not rename the rest.
  if (name || rows.kept.length < table.rowCount)
    data.names = Array.from(rows.kept, (row) => (name && labelAt(table, name, row)) || `x${row}`);
  return rows.shaped(data);
}
