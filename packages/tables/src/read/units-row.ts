import { cellKind, cleanText, type Row } from "./cells.js";

const SYMBOL: string =
  "(?:[kcdmnpµμu]?(?:g|l|m|s|mol|eq|iu|u|pa|j|w|v|hz|cal|b)|mmhg|bpm|ppm|h|hrs?|d|a|y|yrs?|wks?|min|sec|ha|t|lbs?|oz|in|ft|°[cf]?|deg|%|‰|usd|eur|gbp|[$€£]|" +
  "(?:year|month|week|day|hour|minute|second|gram|point|unit|cell|beat|count)s?|percent|[-–]+|1|10\\^?\\d+)\\^?-?[23²³]?";
const UNIT: RegExp = new RegExp(`^(?:[([].+[)\\]]|${SYMBOL}(?:\\s?[/·* ]\\s?${SYMBOL})*)$`, "iu");
/** A header with units below it is looked for in this many rows. */
const SEARCHED_ROWS: number = 20;

function wordsOf({ cells }: Row): string[] | undefined {
  return cells.some((cell) => cellKind(cell) === "number") ? undefined : cells.map(cleanText).filter(Boolean);
}

/** The row that stands between a header and numbers, and mostly holds units such as mg or (years), or dashes for none. */
export function findUnitsRow(rows: readonly Row[]): Row | undefined {
  return rows.slice(0, SEARCHED_ROWS).find((row, at) => {
    const [header, data] = [rows[at - 1], rows[at + 1]];
    if (!data || header?.number !== row.number - 1) return false;
    const words = wordsOf(row);
    const names = words && wordsOf(header);
    if (!words || !names || names.length < words.length || new Set(names).size < names.length) return false;
    const units = words.filter((word) => word.length < 30 && UNIT.test(word));
    const overNumbers = row.cells.some(
      (cell, j) => units.includes(cleanText(cell)) && cellKind(data.cells[j]) === "number",
    );
    // Single letters are as likely to be names.
    return overNumbers && units.length >= words.length / 2 && units.some((unit) => !/^[a-z]$/i.test(unit));
  });
}
