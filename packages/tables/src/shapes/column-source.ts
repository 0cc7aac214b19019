import type { ColumnSource, Label, Warning } from "@selinf/core";
import type { Table } from "../table.js";
import { findColumn } from "./find-columns.js";
import { CompleteRows } from "./rows.js";

/**
 * The table's columns by name, for a plugin that builds its own data. A missing value is an error.
 *
 * @param warnings - Receives a note for each column that is recoded.
 */
export function columnSource(table: Table, warnings: Warning[] = []): ColumnSource {
  const take = <Values>(
    name: string,
    how: (rows: CompleteRows, column: Table["columns"][number]) => Values,
  ): Values => {
    const column = findColumn(table, name);
    const rows = new CompleteRows(table, [column], "refuse", []);
    const values = how(rows, column);
    warnings.push(...rows.warnings.slice(table.warnings.length));
    return values;
  };
  return {
    numbers: (name: string): Float64Array => take(name, (rows, column) => rows.numbersOrBinary(column)),
    labels: (name: string): Label[] => take(name, (rows, column) => rows.classes(column)),
  };
}
