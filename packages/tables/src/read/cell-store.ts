import type { TableColumn } from "../table.js";
import { type Cell, cleanText, type DecimalMark, isMissingText, parseNumber, scanNumber } from "./cells.js";
import { checkLimit } from "./limits.js";
import type { ReadSettings } from "./options.js";

/** Cells arrive by rows into blocks of about this many, so that nothing is copied to grow. */
const BLOCK_CELLS: number = 1 << 16;

interface Block {
  /** A cell's number, or the index of its text. */
  values: Float64Array;
  isText?: Uint8Array;
}

/** Parses cells into typed arrays as they stream by, keeping each distinct text once. */
export class CellStore {
  readonly texts: string[] = [];
  rowCount: number = 0;
  private readonly codes: Map<string, number> = new Map();
  private readonly blocks: Block[] = [];
  private readonly blockRows: number;
  private readonly decimalCode: number;
  private readonly missingNumbers: ReadonlySet<number>;
  private block: Block = { values: new Float64Array(0) };
  private offset: number = 0;

  constructor(
    private readonly width: number,
    private readonly mark: DecimalMark,
    private readonly settings: ReadSettings,
  ) {
    this.blockRows = Math.ceil(BLOCK_CELLS / width);
    this.decimalCode = { point: 46, comma: 44, unknown: -1 }[mark];
    this.missingNumbers = new Set(settings.missing?.map((text) => parseNumber(text.trim(), "point")));
  }

  addCells(cells: readonly Cell[]): void {
    this.openRow();
    for (let column = 0; column < this.width; column++) {
      const cell = cells[column] ?? "";
      if (typeof cell === "number")
        this.block.values[this.offset + column] = this.missingNumbers.has(cell) ? Number.NaN : cell;
      else this.put(this.offset + column, cell, 0, cell.length);
    }
    this.closeRow();
  }

  /**
   * Adds a line that has no quotes, without splitting it. Returns false, and adds nothing, unless it has the right
   * number of cells and the first is not blank.
   */
  addLine(text: string, start: number, end: number, delimiterCode: number): boolean {
    if (text.charCodeAt(start) <= 32 || text.charCodeAt(start) === delimiterCode) return false;
    this.openRow();
    const last = this.offset + this.width - 1;
    let from = start;
    for (let slot = this.offset; slot <= last; slot++) {
      let to = from;
      while (to < end && text.charCodeAt(to) !== delimiterCode) to++;
      if ((to === end) !== (slot === last)) {
        this.block.isText?.fill(0, this.offset, slot);
        return false;
      }
      this.put(slot, text, from, to);
      from = to + 1;
    }
    this.closeRow();
    return true;
  }

  /** The columns, which share one buffer. */
  columns(names: readonly string[]): TableColumn[] {
    const { rowCount, width, blockRows } = this;
    const numbers = new Float64Array(rowCount * width);
    const codes = new Map<number, Int32Array>();
    this.blocks.splice(0).forEach(({ values, isText }, index) => {
      const first = index * blockRows;
      const rows = Math.min(blockRows, rowCount - first);
      for (let column = 0; column < width; column++) {
        const target = column * rowCount + first;
        for (let row = 0; row < rows; row++) numbers[target + row] = values[row * width + column];
        for (let row = 0; isText && row < rows; row++) {
          if (!isText[row * width + column]) continue;
          const own = codes.get(column) ?? new Int32Array(rowCount).fill(-1);
          codes.set(column, own);
          own[first + row] = numbers[target + row];
          numbers[target + row] = Number.NaN;
        }
      }
    });
    return names.map((name, column) => ({
      name,
      numbers: numbers.subarray(column * rowCount, (column + 1) * rowCount),
      ...(codes.has(column) && { codes: codes.get(column) }),
    }));
  }

  private openRow(): void {
    if (this.offset < this.block.values.length) return;
    this.block = { values: new Float64Array(this.blockRows * this.width) };
    this.blocks.push(this.block);
    this.offset = 0;
  }

  private closeRow(): void {
    this.offset += this.width;
    this.rowCount++;
  }

  private put(slot: number, source: string, start: number, end: number): void {
    const value = scanNumber(source, start, end, this.decimalCode);
    this.block.values[slot] = this.missingNumbers.size > 0 && this.missingNumbers.has(value) ? Number.NaN : value;
    if (Number.isNaN(value) && end > start) this.putSlowly(slot, source.slice(start, end));
  }

  private putSlowly(slot: number, raw: string): void {
    let code = this.codes.get(raw);
    if (code === undefined) {
      const text = cleanText(raw);
      if (isMissingText(text) || this.settings.missing?.includes(text)) return;
      const value = parseNumber(text, this.mark);
      if (!this.missingNumbers.has(value)) this.block.values[slot] = value;
      if (!Number.isNaN(value)) return;
      code = this.codes.get(text) ?? this.remember(text);
    }
    this.block.values[slot] = code;
    this.block.isText ??= new Uint8Array(this.block.values.length);
    this.block.isText[slot] = 1;
  }

  private remember(text: string): number {
    checkLimit(this.texts.length + 1, "maxTexts", this.settings);
    // A fresh copy: a substring would keep its whole chunk alive.
    const own = ` ${text}`.slice(1);
    this.codes.set(own, this.texts.length);
    return this.texts.push(own) - 1;
  }
}
