import { fileRow, labelAt, type TableColumn } from "../table.js";
import { quote } from "../wording.js";
import type { CompleteRows } from "./rows.js";

const TIME_NAME: RegExp = /(^|[ ._])(date|year|time|timestamp|day|week|month|quarter)s?$/i;

/** The ways in which labels can be read as times: 01/02/2024 has two. */
function readingsOf(labels: string[], column: TableColumn): (number | string)[][] {
  if (!column.codes) return TIME_NAME.test(column.name) ? [labels.map(Number)] : [];
  if (labels.every((label) => /^\d{4}([-/]\d\d(?!\d)|[- ]?[QW]\d)/.test(label))) return [labels];
  const parts = labels.map((label) => /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})/.exec(label)?.slice(1).map(Number));
  if (parts.every((part) => part !== undefined))
    return [0, 1].map((day) => parts.map((part) => part[2] * 1e4 + part[1 - day] * 100 + part[day]));
  const times = labels.map((label) => (/[a-z]{3}.*\d{4}/i.test(label) ? Date.parse(label) : Number.NaN));
  return times.some(Number.isNaN) ? [] : [times];
}

/** Notes times that do not ascend, since a series is analysed in the order of its rows. */
export function noteTimeOrder(rows: CompleteRows, column: TableColumn): void {
  const labels = Array.from(rows.kept, (row) => labelAt(rows.table, column, row));
  const readings = readingsOf(labels, column);
  const falls = readings.map((times) => times.findIndex((time, at) => at > 0 && time < times[at - 1]));
  if (readings.length === 0 || falls.includes(-1)) return;
  const where = column.name ? quote(column.name) : "the row names";
  const advice = "Sort the file with the oldest first.";
  if (readings.some((times) => times.every((time, at) => at === 0 || time <= times[at - 1]))) {
    rows.warn(
      "timeOrder",
      `The dates in ${where} run backwards, from ${quote(labels[0])}, so the sign of each change is reversed. ${advice}`,
    );
  } else if (column.codes || /year/i.test(column.name)) {
    const row = fileRow(rows.table, rows.kept[Math.max(...falls)]);
    rows.warn(
      "timeOrder",
      `The dates in ${where} are out of order at row ${row}, but the series is taken in the order of its rows. ${advice}`,
    );
  }
}
