import { InputError, type Label, type Warning } from "@selinf/core";
import { fileRows, isMissing, labelAt, type Table, type TableColumn, textAt } from "../table.js";
import { listSome, plural, quote } from "../wording.js";
import {
  cellPlace,
  distinctTexts,
  isYes,
  isYesOrNo,
  nearDuplicate,
  refuseMixture,
  refuseNearDuplicates,
  refuseUnreadNumber,
  strayText,
} from "./column-kind.js";

/** What to do with an incomplete row: drop it, refuse it but offer `dropMissing`, or just refuse it. */
export type MissingPolicy = "drop" | "offer" | "refuse";

function completeRows(table: Table, columns: TableColumn[], policy: MissingPolicy, warnings: Warning[]): Int32Array {
  const incomplete = new Uint8Array(table.rowCount);
  const causes: [name: string, count: number][] = [];
  for (const column of new Set(columns)) {
    let count = 0;
    for (let row = 0; row < table.rowCount; row++) {
      if (!isMissing(column, row)) continue;
      if (policy !== "drop") {
        const offer =
          policy === "offer" ? ", or set `dropMissing` if it is missing for reasons unrelated to its size" : "";
        throw new InputError(
          "missingValue",
          `${cellPlace(table, column, row)}: the value is missing. Fill it in${offer}.`,
        );
      }
      incomplete[row] = 1;
      count++;
    }
    if (count > 0) causes.push([column.name, count]);
  }
  const kept = new Int32Array(table.rowCount - incomplete.reduce((sum, flag) => sum + flag, 0));
  for (let row = 0, at = 0; row < table.rowCount; row++) if (!incomplete[row]) kept[at++] = row;
  if (causes.length === 0) return kept;
  causes.sort((a, b) => b[1] - a[1]);
  const blame = listSome(causes, ([name, count]) => `${quote(name)} (${count})`);
  if (kept.length === 0) {
    throw new InputError(
      "noCompleteRows",
      `No row is complete. Values are missing in ${blame}. Leave such columns out.`,
    );
  }
  const message = `Dropped ${table.rowCount - kept.length} of ${plural(table.rowCount, "row")} for missing values in ${blame}.`;
  warnings.push({ code: "droppedRows", message });
  return kept;
}

/** Sorts numbers by size and texts by code point, so that the order is the same in every locale. */
export function compareLabels(a: Label, b: Label): number {
  if (typeof a !== typeof b) return typeof a === "number" ? -1 : 1;
  const [first, second] =
    typeof a === "string" && a.toLowerCase() !== String(b).toLowerCase()
      ? [a.toLowerCase(), String(b).toLowerCase()]
      : [a, b];
  return first < second ? -1 : Number(first > second);
}

/** What the builder of a shape returns. */
export interface Shaped<Data> {
  data: Data;
  warnings: Warning[];
  rowNumbers: Int32Array;
}

/** The complete rows of some columns, from which vectors are taken. */
export class CompleteRows {
  /** The table's rows that are kept. */
  readonly kept: Int32Array;
  private readonly yesOrNo: string[] = [];

  constructor(
    readonly table: Table,
    columns: (TableColumn | undefined)[],
    policy: MissingPolicy,
    private readonly notes: Warning[],
  ) {
    this.kept = completeRows(
      table,
      columns.filter((column) => column !== undefined),
      policy,
      notes,
    );
  }

  /** Everything that was dropped or recoded so far, after the table's own warnings. */
  get warnings(): Warning[] {
    const message = `Read yes or true as 1, and no or false as 0, in ${listSome(this.yesOrNo, quote)}.`;
    return [...this.table.warnings, ...this.notes, ...(this.yesOrNo.length > 0 ? [{ code: "recoded", message }] : [])];
  }

  /** Data that were taken from these rows, with what happened on the way. */
  shaped<Data>(data: Data): Shaped<Data> {
    return { data, warnings: this.warnings, rowNumbers: fileRows(this.table, this.kept) };
  }

  warn(code: string, message: string): void {
    this.notes.push({ code, message });
  }

  /** A column that must hold numbers. */
  numbers(column: TableColumn, into: Float64Array = new Float64Array(this.kept.length)): Float64Array {
    const { table, kept } = this;
    for (const [text, row] of distinctTexts(table, column)) {
      refuseUnreadNumber(table, column, text, row);
      throw strayText(table, column, text, row);
    }
    for (let at = 0; at < kept.length; at++) {
      into[at] = column.numbers[kept[at]];
      if (Number.isFinite(into[at])) continue;
      throw new InputError("nonFinite", `${cellPlace(table, column, kept[at])}: the value is infinite. Correct it.`);
    }
    return into;
  }

  /** A column of numbers, or of two levels as 0 and 1. */
  numbersOrBinary(column: TableColumn): Float64Array {
    if (!column.codes) return this.numbers(column);
    refuseMixture(this.table, column);
    const levels = [...distinctTexts(this.table, column).keys()].sort(compareLabels);
    if (isYesOrNo(levels)) {
      this.yesOrNo.push(column.name);
      return Float64Array.from(this.labels(column), (label) => Number(isYes(String(label))));
    }
    refuseNearDuplicates(this.table, column);
    if (levels.length !== 2) {
      const message = `Column ${quote(column.name)} must hold numbers or two levels, but holds ${listSome(levels, quote)}.`;
      throw new InputError("notNumeric", message);
    }
    this.warn("recoded", `In ${quote(column.name)}, ${quote(levels[1])} is 1 and ${quote(levels[0])} is 0.`);
    return Float64Array.from(this.labels(column), (label) => Number(label === levels[1]));
  }

  /** Any column, cell by cell. */
  labels(column: TableColumn): Label[] {
    return Array.from(
      this.kept,
      (row) => textAt(this.table, column, row) ?? (isMissing(column, row) ? "" : column.numbers[row]),
    );
  }

  /** Labels that sort rows into classes, where two spellings of one label or a rounded one would change the classes. */
  classes(column: TableColumn): Label[] {
    const long = column.numbers.findIndex((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER);
    if (long >= 0) {
      const message = `${cellPlace(this.table, column, long)}: ${labelAt(this.table, column, long)} has too many digits for a label. Put a letter before each.`;
      throw new InputError("longIdentifier", message);
    }
    const slip = nearDuplicate(this.table, column);
    if (slip) this.warn("similarLevels", `${slip} They were kept apart.`);
    return this.labels(column);
  }
}
