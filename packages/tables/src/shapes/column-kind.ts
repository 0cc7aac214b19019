import { InputError } from "@selinf/core";
import { parseNumber } from "../read/cells.js";
import { fileRow, type Table, type TableColumn } from "../table.js";
import { quote } from "../wording.js";

const YES: RegExp = /^(yes|true|y|t)$/i;
const NO: RegExp = /^(no|false|n|f)$/i;

/** The distinct texts of a column, each with the first row that holds it. */
export function distinctTexts(table: Table, { codes }: TableColumn): Map<string, number> {
  const firstRows = new Map<number, number>();
  codes?.forEach((code, row) => {
    if (code >= 0 && !firstRows.has(code)) firstRows.set(code, row);
  });
  return new Map(Array.from(firstRows, ([code, row]) => [table.texts[code], row]));
}

export function isYes(text: string): boolean {
  return YES.test(text);
}

/** A lone letter counts only beside its opposite: F alone may be female. */
export function isYesOrNo(texts: readonly string[]): boolean {
  if (!texts.every((text) => YES.test(text) || NO.test(text))) return false;
  const letters = [...new Set(texts.map((text) => text[0].toLowerCase()))].sort().join("");
  return texts.every((text) => text.length > 1) || letters === "ny" || letters === "ft";
}

/** Names a cell in a message. */
export function cellPlace(table: Table, column: TableColumn, row: number): string {
  return `Column ${quote(column.name)}, row ${fileRow(table, row)}`;
}

/** Refuses a text that is a number under one decimal mark or the other. */
export function refuseUnreadNumber(table: Table, column: TableColumn, text: string, row: number): void {
  const [point, comma] = [parseNumber(text, "point"), parseNumber(text, "comma")];
  if (Number.isNaN(point) && Number.isNaN(comma)) return;
  const cause =
    Number.isNaN(point) || Number.isNaN(comma)
      ? `has a decimal ${Number.isNaN(point) ? "comma" : "point"}, which is not how the rest of the file was read`
      : `is ${point} with a decimal point, but ${comma} with a decimal comma`;
  const message = `${cellPlace(table, column, row)}: ${quote(text)} ${cause}. Use one mark throughout, and set \`decimal\` to point or comma.`;
  throw new InputError("ambiguousNumber", message, "decimal");
}

export function strayText(
  table: Table,
  column: TableColumn,
  text: string,
  row: number,
  advice: string = "",
): InputError {
  const message =
    `${cellPlace(table, column, row)}: ${quote(text)} is not a number. ` +
    `Correct it, declare it with \`missing\`, or leave the row out with \`skipRows\`.${advice}`;
  return new InputError("strayText", message);
}

/** Refuses a column that holds both numbers and words, naming a cell of the rarer kind. */
export function refuseMixture(table: Table, column: TableColumn, advice: string = ""): void {
  if (!column.codes) return;
  const texts = distinctTexts(table, column);
  for (const [text, row] of texts) refuseUnreadNumber(table, column, text, row);
  const numberRow = column.numbers.findIndex((value) => !Number.isNaN(value));
  if (numberRow < 0) return;
  const numberCount = column.numbers.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
  const textCount = column.codes.reduce((count, code) => count + Number(code >= 0), 0);
  const [[text, row]] = texts;
  if (textCount <= numberCount) throw strayText(table, column, text, row, advice);
  const message = `${cellPlace(table, column, numberRow)}: ${column.numbers[numberRow]} is a number among texts such as ${quote(text)}.${advice}`;
  throw new InputError("strayText", message);
}

/** Describes two texts that differ only in case, a final stop or invisible marks: one is probably a slip. */
export function nearDuplicate(table: Table, column: TableColumn): string | undefined {
  const seen = new Map<string, string>();
  for (const [text, row] of distinctTexts(table, column)) {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colour codes are what is being removed
    const visible = text.normalize("NFKC").replace(/\x1b\[[\d;]*m|[\p{Cc}\p{Cf}\s]/gu, "");
    const key = visible.toLowerCase().replace(/[.,;]$/, "");
    const other = seen.get(key);
    if (other !== undefined) return `${cellPlace(table, column, row)}: ${quote(text)} is nearly ${quote(other)}.`;
    seen.set(key, text);
  }
  return undefined;
}

export function refuseNearDuplicates(table: Table, column: TableColumn, advice: string = ""): void {
  const slip = nearDuplicate(table, column);
  if (slip) throw new InputError("similarLevels", `${slip} Spell them alike.${advice}`);
}
