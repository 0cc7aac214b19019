import { InputError, type Warning } from "@selinf/core";
import type { Table } from "../table.js";
import { quote } from "../wording.js";
import { type Row, toCell } from "./cells.js";
import { checkLimit } from "./limits.js";
import type { ReadSettings } from "./options.js";
import { tableFromRows } from "./table-builder.js";

/** Named columns of equal length, each of which is read once. */
export interface Columns {
  names: string[];
  rowCount: number;
  columns: Iterable<unknown>[];
}

/** The part of a table of Apache Arrow or Flechette that is read. */
export interface ArrowTable {
  /** The number of rows. */
  readonly numRows: number;
  /** The columns' names and types. */
  readonly schema: {
    /** One per column. */
    readonly fields: readonly {
      /** The column's name. */
      readonly name: string;
      /** Its Arrow type. */
      readonly type: object;
    }[];
  };
  /** A column's values. */
  getChildAt(index: number): Iterable<unknown> | null;
}

/** Arrow's numbers for the types whose values the libraries give in another form than they mean. */
const ARROW_TYPES = { decimal: 7, date: 8, timestamp: 10 } as const;
const PANDAS_INDEX: string = "__index_level_0__";

export function checkSize(rows: number, columns: number, settings: ReadSettings): void {
  checkLimit(columns, "maxColumns", settings);
  checkLimit(rows * columns, "maxCells", settings);
}

export function arrowColumns(table: ArrowTable): Columns {
  function* valuesOf(type: { typeId?: number; scale?: number }, at: number): Generator<unknown> {
    const isDate = type.typeId === ARROW_TYPES.date || type.typeId === ARROW_TYPES.timestamp;
    for (const value of table.getChildAt(at) ?? []) {
      if (value == null) yield value;
      else if (isDate) yield new Date(Number(value));
      // A decimal that is not yet a number is an integer without its point.
      else if (type.typeId === ARROW_TYPES.decimal && typeof value !== "number")
        yield Number(`${value}e${-(type.scale ?? 0)}`);
      else yield value;
    }
  }
  const { fields } = table.schema;
  return {
    names: fields.map(({ name }) => name),
    rowCount: table.numRows,
    columns: fields.map(({ type }, at) => valuesOf(type, at)),
  };
}

/** Lists as columns, which must be equally long. */
export function listColumns(names: string[], lists: (ArrayLike<unknown> & Iterable<unknown>)[]): Columns {
  const odd = lists.findIndex((list) => list.length !== lists[0].length);
  if (odd < 0) return { names, rowCount: lists[0]?.length ?? 0, columns: lists };
  const message = `Column ${quote(names[odd])} has ${lists[odd].length} values, but ${quote(names[0])} has ${lists[0].length}.`;
  throw new InputError("raggedRow", message);
}

/** The header as row 0, then the rows from 1. The index that pandas stores last comes first, as row names do. */
export function* rowsOfColumns({ names, rowCount, columns }: Columns): Generator<Row> {
  const order = [...names.keys()].sort((a, b) => Number(names[b] === PANDAS_INDEX) - Number(names[a] === PANDAS_INDEX));
  const iterators = order.map((at) => columns[at][Symbol.iterator]());
  yield { cells: order.map((at) => (names[at] === PANDAS_INDEX ? "" : names[at])), number: 0 };
  for (let number = 1; number <= rowCount; number++) {
    yield { cells: iterators.map((values) => toCell(values.next().value)), number };
  }
}

export function tableFromColumns(columns: Columns, settings: ReadSettings, warnings: Warning[]): Table {
  checkSize(columns.rowCount, columns.names.length, settings);
  return tableFromRows(rowsOfColumns(columns), { keyed: true }, settings, warnings);
}
