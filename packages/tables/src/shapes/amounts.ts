import { parseNumber } from "../read/cells.js";
import { findDecimalMark } from "../read/decimal-mark.js";
import type { Table, TableColumn } from "../table.js";
import { distinctTexts } from "./column-kind.js";

const UNIT: RegExp = /^[-−]?(\p{Sc})|([%\p{Sc}])$/u;

/** A column in which every cell has the same percent or currency sign, as the numbers without it. */
export function amountsIn(table: Table, column: TableColumn): { numbers: Float64Array; unit: string } | undefined {
  if (!column.codes || !column.numbers.every(Number.isNaN)) return undefined;
  const texts = [...distinctTexts(table, column).keys()];
  const unit = UNIT.exec(texts[0] ?? "")
    ?.slice(1)
    .join("");
  if (!unit || !texts.every((text) => UNIT.test(text) && text.includes(unit))) return undefined;
  const cells = texts.map((text) =>
    text
      .replace(unit, "")
      .replace(/^([-−]?)\s+/, "$1")
      .trim(),
  );
  const mark = table.decimal ?? findDecimalMark([{ cells, number: 0 }], undefined, []).mark;
  const values = new Map(texts.map((text, at) => [text, parseNumber(cells[at], mark)]));
  if ([...values.values()].some(Number.isNaN)) return undefined;
  return { unit, numbers: Float64Array.from(column.codes, (code) => values.get(table.texts[code]) ?? Number.NaN) };
}
