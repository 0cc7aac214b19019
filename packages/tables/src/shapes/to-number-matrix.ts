import { InputError } from "@selinf/core";
import type { Table } from "../table.js";
import { CompleteRows } from "./rows.js";

/**
 * A file of numbers, such as a covariance matrix or null draws, as an array of rows. A header, and a first column of
 * names, are left out.
 */
export function toNumberMatrix(table: Table): number[][] {
  const first = table.columns[0];
  const columns =
    first?.codes && first.numbers.every(Number.isNaN) && !isNumberLike(table) ? table.columns.slice(1) : table.columns;
  if (columns.length === 0) throw new InputError("notNumeric", "The file holds no column of numbers.");
  const rows = new CompleteRows(table, columns, "refuse", []);
  const vectors = columns.map((column) => rows.numbers(column));
  return Array.from(rows.kept, (row) => vectors.map((vector) => vector[row]));
}

/** A first column such as 1,234, whose decimal mark is unsettled, is not one of names. */
function isNumberLike({ columns, texts }: Table): boolean {
  return columns[0].codes?.every((code) => code < 0 || /^[-+]?\d+[.,]\d+$/.test(texts[code])) ?? false;
}
