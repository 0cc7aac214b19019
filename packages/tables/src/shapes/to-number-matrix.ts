import { InputError } from "@selinf/core";
import { nameAt, type Table } from "../table.js";
import { namesDiffer, onlyCount, placesOf, rememberMargins } from "./matrix-names.js";
import { CompleteRows } from "./rows.js";

/**
 * A file of numbers, such as a covariance matrix or null draws, as an array of rows. A header, and a first column of
 * names, are left out; given as `covariance` to `toData`, the matrix is still matched to the estimates by them.
 *
 * @param names - If the header has any of these, the columns are taken in their order.
 */
export function toNumberMatrix(table: Table, names: readonly string[] = []): number[][] {
  const first = table.columns[0];
  const columns =
    first?.codes && first.numbers.every(Number.isNaN) && !isNumberLike(table) ? table.columns.slice(1) : table.columns;
  if (columns.length === 0) throw new InputError("notNumeric", "The file holds no column of numbers.");
  const rows = new CompleteRows(table, columns, "refuse", []);
  const header = columns.map(({ name }) => name);
  const places = names.length > 0 ? placesOf(names, header) : undefined;
  if (
    !places &&
    !onlyCount(header) &&
    new Set([...names, ...header]).size < new Set(names).size + new Set(header).size
  ) {
    throw namesDiffer(names, header, "The header");
  }
  const vectors = (places?.map((at) => columns[at]) ?? columns).map((column) => rows.numbers(column));
  const matrix = Array.from(rows.kept, (row) => vectors.map((vector) => vector[row]));
  const labels = table.rowNames ?? (columns[0] === first ? undefined : first);
  rememberMargins(matrix, {
    rows: labels && matrix.map((_, row) => nameAt(table, labels, row)),
    columns: places ? [...names] : header,
  });
  return matrix;
}

/** A first column such as 1,234, whose decimal mark is unsettled, is not one of names. */
function isNumberLike({ columns, texts }: Table): boolean {
  return columns[0].codes?.every((code) => code < 0 || /^[-+]?\d+[.,]\d+$/.test(texts[code])) ?? false;
}
