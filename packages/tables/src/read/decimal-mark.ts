import type { Warning } from "@selinf/core";
import { quote } from "../wording.js";
import { cleanText, type DecimalMark, parseNumber, type Row } from "./cells.js";

/** The commonest cell, which need not be parsed: after 0, or without three digits after it, the point cannot mark thousands. */
const SURE_POINT: RegExp = /^-?(\d{1,20}\.(\d\d?|\d{4,20})|0\.\d{3})$/;
/** A cell that reads either way, of which one example is enough. */
const EITHER_POINT: RegExp = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** A decimal mark, and whether the user or the numbers settled it. */
export interface Decimal {
  mark: DecimalMark;
  isKnown: boolean;
}

export function decimalNote(example: string, mark: "point" | "comma"): Warning {
  const reading = `${quote(example)} is ${parseNumber(example, mark)}`;
  return {
    code: "guessedDecimal",
    message: `Numbers were read with a decimal ${mark}: ${reading}. \`decimal\` sets the mark.`,
  };
}

/**
 * Settles the decimal mark by the cells that only one mark can explain, such as 0,5 or 1,234.5. With none of those,
 * 1.234 has a decimal point unless the delimiter is a semicolon, and 1,234 is left unread.
 */
export function findDecimalMark(rows: readonly Row[], delimiter: string | undefined, warnings: Warning[]): Decimal {
  const votes = { point: 0, comma: 0 };
  const examples: { point?: string; comma?: string; eitherPoint?: string; eitherComma?: string } = {};
  for (const { cells } of rows) {
    for (const cell of cells) {
      if (typeof cell === "number" || !/[.,]/.test(cell)) continue;
      if (examples.eitherPoint !== undefined && EITHER_POINT.test(cell)) continue;
      const isSure = SURE_POINT.test(cell);
      const text = isSure ? cell : cleanText(cell);
      const isPoint = isSure || !Number.isNaN(parseNumber(text, "point"));
      const isComma = !isSure && !Number.isNaN(parseNumber(text, "comma"));
      if (isPoint && isComma) examples[text.includes(",") ? "eitherComma" : "eitherPoint"] ??= text;
      else if (isPoint || isComma) {
        votes[isPoint ? "point" : "comma"]++;
        examples[isPoint ? "point" : "comma"] ??= text;
      }
    }
  }
  const report = (example: string | undefined, mark: "point" | "comma"): void => {
    if (example !== undefined) warnings.push(decimalNote(example, mark));
  };
  // A file with both marks gives no grounds for reading 1,234 or 1.234 as thousands.
  const conflict = votes.point > 0 && votes.comma > 0;
  if (votes.comma > votes.point) {
    if (conflict && examples.eitherPoint) return { mark: "unknown", isKnown: false };
    report(examples.eitherPoint ?? examples.comma, "comma");
    return { mark: "comma", isKnown: true };
  }
  if (votes.point > 0) {
    if (conflict && examples.eitherComma) return { mark: "unknown", isKnown: false };
    report(examples.eitherComma, "point");
    return { mark: "point", isKnown: true };
  }
  if (examples.eitherComma || delimiter === ";") return { mark: "unknown", isKnown: false };
  if (delimiter === "\t") report(examples.eitherPoint, "point");
  return { mark: "point", isKnown: false };
}

/** The mark that was given, unless every number here has the other: one setting may serve several files. */
export function givenDecimalMark(rows: readonly Row[], mark: "point" | "comma", warnings: Warning[]): Decimal {
  const other = mark === "point" ? "comma" : "point";
  let example: string | undefined;
  for (const { cells } of rows) {
    for (const text of cells.filter((cell) => typeof cell === "string" && /[.,]/.test(cell)).map(cleanText)) {
      if (!Number.isNaN(parseNumber(text, mark))) return { mark, isKnown: true };
      if (!Number.isNaN(parseNumber(text, other))) example ??= text;
    }
  }
  if (example === undefined) return { mark, isKnown: true };
  const message = `Despite \`decimal\`, this table was read with a decimal ${other}, since it has ${quote(example)} and no decimal ${mark}.`;
  warnings.push({ code: "guessedDecimal", message });
  return { mark: other, isKnown: false };
}
