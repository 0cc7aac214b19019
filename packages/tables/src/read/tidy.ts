import { InputError } from "@selinf/core";
import { fileRow, isMissing, labelAt, type Table, type TableColumn, textAt } from "../table.js";
import { listSome, quote } from "../wording.js";
import type { Layout } from "./layout.js";

const SUMMARY_LABEL: RegExp = /^(grand )?(totals?|sum|summe|gesamt|mean|average|all|overall)\s*:?$/i;
/** A spreadsheet shows a total rounded to a few digits. */
const TOTAL_TOLERANCE: number = 1e-4;
/** In a shorter table the last row can be the sum of the others by chance. */
const FEWEST_SUMMED_ROWS: number = 8;

function isEmpty(column: TableColumn): boolean {
  return column.numbers.every((_, row) => isMissing(column, row));
}

function endsInSum({ numbers }: TableColumn): boolean {
  const last = numbers.length - 1;
  let sum = 0;
  let terms = 0;
  for (let row = 0; row < last; row++) {
    if (!numbers[row]) continue;
    sum += numbers[row];
    terms++;
  }
  return terms > 1 && sum !== 0 && Math.abs(numbers[last] - sum) <= TOTAL_TOLERANCE * Math.abs(sum);
}

/** Takes off a last row that is labelled as a total and is one; refuses one that is only one of the two. */
function withoutTotals(table: Table): Table {
  const last = table.rowCount - 1;
  const label = table.columns.flatMap((column) => {
    const text = textAt(table, column, last) ?? "";
    return SUMMARY_LABEL.test(text) && column.codes?.indexOf(column.codes[last]) === last ? [text] : [];
  })[0];
  const numeric = table.columns.filter(({ numbers }) => !Number.isNaN(numbers[last]));
  const where = `Row ${fileRow(table, last)}, the last,`;
  if (label === undefined) {
    if (last < FEWEST_SUMMED_ROWS || numeric.length === 0 || !numeric.every(endsInSum)) return table;
    const message = `${where} is the sum of the rows above it. Leave it out with \`skipRows\`.`;
    throw new InputError("totalsRow", message, "skipRows");
  }
  if (!numeric.some(endsInSum)) {
    const message = `${where} is labelled ${quote(label)} and was read as data. \`skipRows\` leaves it out.`;
    table.warnings.push({ code: "summaryRow", message });
    return table;
  }
  table.warnings.push({ code: "skippedRows", message: `${where} holds totals (${quote(label)}) and was skipped.` });
  const columns = table.columns.map(({ name, numbers, codes }) => {
    const kept = codes?.subarray(0, last);
    return { name, numbers: numbers.subarray(0, last), ...(kept?.some((code) => code >= 0) && { codes: kept }) };
  });
  return { ...table, rowCount: last, columns };
}

function checkDistinct(table: Table, column: TableColumn): void {
  const seen = new Set<number | string>();
  for (let row = 0; row < table.rowCount; row++) {
    if (seen.add(textAt(table, column, row) ?? column.numbers[row]).size > row) continue;
    const message =
      "The rows have one cell more than the header, but the first cells are not row names: " +
      `${quote(labelAt(table, column, row))} comes again in row ${fileRow(table, row)}. Name every column.`;
    throw new InputError("raggedRow", message);
  }
}

/** Sets aside what is not data: a totals row, the row names, and columns with neither name nor values. */
export function tidyTable(raw: Table, layout: Layout): Table {
  const table = withoutTotals(raw);
  const rowNames = layout.rowNames && !isEmpty(table.columns[0]) ? table.columns[0] : undefined;
  if (rowNames) {
    if (layout.rowNames === "unnamed") checkDistinct(table, rowNames);
    const message = "The first column was read as row names, not as data. Set `rowNames` to no to use it.";
    table.warnings.push({ code: "rowNames", message });
  }
  const unnamed: string[] = [];
  const columns = table.columns.flatMap((column, at) => {
    if (column === rowNames || (column.name === "" && isEmpty(column))) return [];
    if (column.name !== "") return [column];
    unnamed.push(`column${at + 1}`);
    return [{ ...column, name: `column${at + 1}` }];
  });
  if (unnamed.length > 0) {
    table.warnings.push({ code: "unnamedColumns", message: `Columns without a name are called ${listSome(unnamed)}.` });
  }
  return { ...table, columns, names: columns.map(({ name }) => name), ...(rowNames && { rowNames }) };
}
