import { InputError } from "@selinf/core";
import { labelAt, missingWordAt, nameAt, type Table, type TableColumn } from "../table.js";
import { CellStore } from "./cell-store.js";
import type { Cell } from "./cells.js";
import { checkLimit } from "./limits.js";
import type { ReadSettings } from "./options.js";

function cellAt(table: Table, column: TableColumn, row: number): Cell {
  const isBare = !Number.isNaN(column.numbers[row]) && !column.formats?.[row] && !column.spellings?.has(row);
  return isBare ? column.numbers[row] : (missingWordAt(column, row) ?? labelAt(table, column, row));
}

/** The table with its rows as columns, named by the row names or else by the first column. */
export function transpose(table: Table, settings: ReadSettings): Table {
  const [labels, ...sources] = table.rowNames ? [table.rowNames, ...table.columns] : table.columns;
  if (sources.length === 0 || !(table.rowNames || labels.codes)) {
    const message =
      "`transpose` needs a first column that names the rows. If it names them by numbers, set `rowNames` to yes.";
    throw new InputError("invalidOption", message, "transpose");
  }
  checkLimit(table.rowCount, "maxColumns", settings);
  const names = Array.from({ length: table.rowCount }, (_, row) => nameAt(table, labels, row) || `column${row + 1}`);
  // The numbers are parsed already. What is still text, such as an unsettled 1,234, must stay so.
  const store = new CellStore(names.length + 1, { mark: "point", isKnown: false }, { ...settings, missing: [] });
  for (const column of sources) store.addCells([column.name, ...names.map((_, row) => cellAt(table, column, row))]);
  const [rowNames, ...columns] = store.columns(["", ...names]);
  const message = `Transposed to ${sources.length} rows of ${names.length} columns. In messages, a row's number is that of the file's column.`;
  const warnings = [...table.warnings.filter(({ code }) => code !== "rowNames"), { code: "transposed", message }];
  return {
    ...table,
    names,
    rowCount: sources.length,
    warnings,
    columns,
    rowNames,
    texts: store.texts,
    rowNumbers: [[0, 2]],
  };
}
