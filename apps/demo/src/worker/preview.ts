import type { Table, TableColumn } from "@selinf/tables";
import type { Preview } from "../protocol.js";

const ROWS = 5;
const COLUMNS = 30;
const LONGEST_TEXT = 40;

function cellOf({ texts }: Table, { numbers, codes }: TableColumn, row: number): string {
  const text = texts[codes?.[row] ?? -1];
  if (text !== undefined) return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  if (Number.isNaN(numbers[row])) return "(missing)";
  return String(Number.isInteger(numbers[row]) ? numbers[row] : Number(numbers[row].toPrecision(7)));
}

export function previewOf(table: Table): Preview {
  const columns = table.columns.slice(0, COLUMNS);
  const length = Math.min(ROWS, table.rowCount);
  return {
    names: columns.map(({ name }) => name),
    rows: Array.from({ length }, (_, row) => columns.map((column) => cellOf(table, column, row))),
    rowCount: table.rowCount,
    columnCount: table.columns.length,
  };
}
