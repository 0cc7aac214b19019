import { InputError } from "@selinf/core";
import { type Row, toCell } from "./cells.js";
import { checkSize } from "./columns.js";
import type { ReadSettings } from "./options.js";

export type Keyed = Record<string, unknown>;

export function isKeyed(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Records as rows over all their keys, below a header. They are gone through twice, and never held. */
export function* rowsOfRecords(
  records: () => Iterable<unknown>,
  settings: ReadSettings,
  firstKeys: string[] = [],
): Generator<Row> {
  const keys = new Set(firstKeys);
  let count = 0;
  for (const record of records()) {
    count++;
    if (!isKeyed(record)) throw new InputError("invalidSource", `Row ${count} is not a record, as the first is.`);
    for (const key of Object.keys(record)) keys.add(key);
    checkSize(count, keys.size, settings);
  }
  const names = [...keys];
  yield { cells: names, number: 0 };
  let number = 0;
  for (const record of records() as Iterable<Keyed>) {
    yield { cells: names.map((name) => (Object.hasOwn(record, name) ? toCell(record[name]) : "")), number: ++number };
  }
}

/** Lists of equal length as rows, from 1. A lone value is a row of one cell. */
export function* rowsOfLists(lists: Iterable<unknown>, settings: ReadSettings, knownWidth?: number): Generator<Row> {
  let [number, width] = [0, knownWidth];
  for (const list of lists) {
    const values = Array.isArray(list) ? list : [list];
    width ??= values.length;
    checkSize(++number, width, settings);
    if (values.length !== width)
      throw new InputError("raggedRow", `Row ${number} has ${values.length} cells, not ${width}.`);
    yield { cells: Array.from(values, toCell), number };
  }
}
