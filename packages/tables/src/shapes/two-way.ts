import type { TableData } from "@selinf/core";
import type { Table } from "../table.js";
import { findColumn, optionalColumn } from "./find-columns.js";
import type { TableRoles } from "./roles.js";
import { CompleteRows, type Shaped } from "./rows.js";

export function twoWayData(table: Table, roles: TableRoles): Shaped<TableData> {
  const [values, row, column] = (["values", "row", "column"] as const).map((role) =>
    findColumn(table, roles[role], role),
  );
  const counts = optionalColumn(table, roles.counts, "counts");
  const rows = new CompleteRows(table, [values, row, column, counts], roles.dropMissing ? "drop" : "offer", []);
  const data: TableData = { values: rows.numbers(values), row: rows.classes(row), column: rows.classes(column) };
  if (counts) data.counts = rows.numbers(counts);
  return rows.shaped(data, { response: values.name });
}
