import { InputError } from "@selinf/core";
import { mean, quantile } from "@selinf/numerics";
import { fileRow, type Table, type TableColumn, textAt } from "../table.js";
import { listSome, plural, quote } from "../wording.js";

type Statistic = (values: Float64Array) => number;

/** A spreadsheet shows a total rounded to a few digits. */
const TOTAL_TOLERANCE: number = 1e-4;
/** In a shorter table the last row can be the sum of the others by chance. */
const FEWEST_SUMMED_ROWS: number = 8;
const TOTAL: RegExp = /^(grand |sub-?)?(totals?|sum|summe|gesamt|all|overall)$/;
const KEEP: string = "`keepFooter` reads such rows as data.";

const sum: Statistic = (values) => values.reduce((total, value) => total + value, 0);

function spread(values: Float64Array, lost: number): number {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - lost));
}

/** What a row of each label may hold. */
const SUMMARIES: readonly [label: RegExp, ...Statistic[]][] = [
  [TOTAL, sum],
  [/^(mean|average|avg|mittelwert|all|overall)s?$/, mean],
  [/^(n|count|anzahl)$/, (values) => values.length],
  [/^(sd|s\.d|std|st(d|andard)?\.? ?dev(iation)?)$/, (values) => spread(values, 1), (values) => spread(values, 0)],
  [/^(sem?|s\.e(\.m)?|st(d|andard)\.? ?err(or)?)$/, (values) => spread(values, 1) / Math.sqrt(values.length)],
  [/^var(iance)?$/, (values) => spread(values, 1) ** 2],
  [/^min(imum)?$/, (values) => quantile(values, 0)],
  [/^(q1|25%)$/, (values) => quantile(values, 0.25)],
  [/^(median|50%)$/, (values) => quantile(values, 0.5)],
  [/^(q3|75%)$/, (values) => quantile(values, 0.75)],
  [/^max(imum)?$/, (values) => quantile(values, 1)],
  [/^iqr$/, (values) => quantile(values, 0.75) - quantile(values, 0.25)],
  [/^range$/, (values) => quantile(values, 1) - quantile(values, 0)],
];

function statisticsFor(label: string): Statistic[] {
  const key = label.toLowerCase().replace(/\s*[:.=]$/, "");
  return SUMMARIES.flatMap(([pattern, ...statistics]) => (pattern.test(key) ? statistics : []));
}

/** A row's label, if it names a summary and no earlier row has it. */
function summaryLabel(table: Table, row: number): string | undefined {
  for (const column of table.columns) {
    const text = textAt(table, column, row);
    if (text && statisticsFor(text).length > 0 && column.codes?.indexOf(column.codes[row]) === row) return text;
  }
  return undefined;
}

function above({ numbers }: TableColumn, end: number): Float64Array {
  return numbers.subarray(0, end).filter((value) => !Number.isNaN(value));
}

/** Whether a cell is a statistic of the rows before `end`, to the decimals that it shows. */
function holds(column: TableColumn, row: number, end: number, statistic: Statistic): boolean {
  const values = above(column, end);
  if (values.length < 2) return false;
  const [shown, exact] = [column.numbers[row], statistic(values)];
  const places = /\.(\d+)$/.exec(String(shown))?.[1].length ?? 0;
  if (statistic === sum && (exact === 0 || values.filter(Boolean).length < 2)) return false;
  const rounding = statistic === sum ? 0 : 0.5 / 10 ** places;
  return Math.abs(shown - exact) <= rounding + TOTAL_TOLERANCE * Math.abs(exact);
}

function filledIn(table: Table, row: number): TableColumn[] {
  return table.columns.filter(({ numbers }) => !Number.isNaN(numbers[row]));
}

/** One column that sums is proof enough. Other summaries lie among the data, so most columns must agree. */
function summarises(table: Table, row: number, end: number, label: string): boolean {
  const numeric = filledIn(table, row);
  return statisticsFor(label).some((statistic) => {
    const agreeing = numeric.filter((column) => holds(column, row, end, statistic)).length;
    return agreeing > (statistic === sum ? 0 : numeric.length / 2);
  });
}

function checkUnlabelledSum(table: Table): void {
  const last = table.rowCount - 1;
  const numeric = filledIn(table, last);
  if (last < FEWEST_SUMMED_ROWS || numeric.length === 0) return;
  if (!numeric.every((column) => holds(column, last, last, sum))) return;
  const where = `Row ${fileRow(table, last)}, the last, is the sum of the rows above it`;
  // Small whole numbers of both signs often sum to one of themselves.
  const value = numeric[0].numbers[last];
  const isOrdinary =
    Number.isInteger(value) && above(numeric[0], last).some((other) => Math.abs(other) >= Math.abs(value));
  if (numeric.length > 1 || !isOrdinary) {
    throw new InputError("totalsRow", `${where}. Leave it out with \`skipRows\`, or set \`keepFooter\`.`, "skipRows");
  }
  const message = `${where}, perhaps by chance, and was read as data. \`skipRows\` leaves it out.`;
  table.warnings.push({ code: "summaryRow", message });
}

function firstRows(table: Table, count: number): Table {
  const columns = table.columns.map(({ numbers, codes, formats, ...rest }) => {
    const kept = codes?.subarray(0, count);
    return {
      ...rest,
      numbers: numbers.subarray(0, count),
      ...(kept?.some((code) => code >= 0) && { codes: kept }),
      ...(formats && { formats: formats.subarray(0, count) }),
    };
  });
  return { ...table, rowCount: count, columns };
}

function noteLabelledRow(table: Table, row: number, label: string): void {
  const message = `Row ${fileRow(table, row)} is labelled ${quote(label)} and was read as data. \`skipRows\` leaves it out.`;
  table.warnings.push({ code: "summaryRow", message });
}

/** Points out a total that stands above or among the data. */
function noteInnerTotal(table: Table, end: number): void {
  const code = table.texts.findIndex((text) => /^(grand |sub-?)?totals?:?$/i.test(text));
  for (const { codes } of code < 0 ? [] : table.columns) {
    const row = codes?.indexOf(code) ?? -1;
    if (row >= 0 && row < end) noteLabelledRow(table, row, table.texts[code]);
  }
}

/** Takes off the last rows, from the first that is labelled as a summary of the data and is one. */
export function withoutSummaries(table: Table): Table {
  const labels: string[] = [];
  let end = table.rowCount;
  for (let label = summaryLabel(table, end - 1); label !== undefined && end > 1; label = summaryLabel(table, end - 1)) {
    labels.unshift(label);
    end--;
  }
  noteInnerTotal(table, end);
  if (labels.length === 0) checkUnlabelledSum(table);
  for (const [at, label] of labels.entries()) {
    const row = end + at;
    if (!summarises(table, row, end, label) && !summarises(table, row, row, label)) {
      if (label.length > 1) noteLabelledRow(table, row, label);
      continue;
    }
    const skipped = labels.slice(at);
    const message = `Skipped ${plural(skipped.length, "row")} of summaries at the end, from row ${fileRow(table, row)}: ${listSome(skipped, quote)}. ${KEEP}`;
    table.warnings.push({ code: "skippedRows", message });
    return firstRows(table, row);
  }
  return table;
}
