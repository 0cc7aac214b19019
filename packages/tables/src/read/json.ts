import { InputError, type Warning } from "@selinf/core";
import type { Table } from "../table.js";
import { quote } from "../wording.js";
import type { Cell } from "./cells.js";
import { checkLimit, MEGABYTE } from "./limits.js";
import type { ReadSettings } from "./options.js";
import { tableFromRows } from "./table-builder.js";

type JsonObject = Record<string, unknown>;

interface Grid {
  names?: unknown[];
  rows: unknown[][];
}

/** An object with a key, or an array of objects, arrays or numbers; not a CSV header such as `[mg],y`. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*([[{"\]]|-?\d[\d.eE+-]*\s*(,|\]\s*$)))/.test(text);
}

function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Python writes NaN and Infinity bare, which JSON does not allow.
    const bare = /"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g;
    return JSON.parse(text.replace(bare, (whole, word) => (word ? `"${word}"` : whole)));
  }
}

function parseDocument(text: string): unknown {
  const lines = text.trim().split(/\r\n?|\n/);
  const lineByLine = lines.length > 1 && /^(\{.*\}|\[.*\])\s*$/.test(lines[0]);
  const attempt = (part: string, where: string): unknown => {
    try {
      return parse(part);
    } catch (error) {
      const cause = (error as Error).message.replace(/\p{Cc}/gu, " ");
      throw new InputError("unreadableFile", `${where} is not valid JSON: ${cause}.`);
    }
  };
  if (!lineByLine) return attempt(text, "The file");
  return lines.flatMap((line, at) => (line.trim() === "" ? [] : [attempt(line, `Line ${at + 1}`)]));
}

/** Turns a list of keyed objects into a grid over all their keys. */
function fromRecords(records: JsonObject[], settings: ReadSettings): { names: string[]; rows: unknown[][] } {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  checkLimit(keys.size * records.length, "maxCells", settings);
  const names = [...keys];
  return {
    names,
    rows: records.map((record) => names.map((name) => (Object.hasOwn(record, name) ? record[name] : null))),
  };
}

function fromColumns(names: string[], columns: unknown[][]): Grid {
  const odd = columns.findIndex((column) => column.length !== columns[0].length);
  if (odd < 0) return { names, rows: columns[0].map((_, row) => columns.map((column) => column[row])) };
  const message = `Column ${quote(names[odd])} has ${columns[odd].length} values, but ${quote(names[0])} has ${columns[0].length}.`;
  throw new InputError("raggedRow", message);
}

function toGrid(value: unknown, settings: ReadSettings): Grid {
  if (Array.isArray(value)) {
    if (value.every(isObject)) return fromRecords(value, settings);
    if (value.every(Array.isArray)) return { rows: value };
    return { rows: value.map((cell) => [cell]) };
  }
  if (isObject(value)) {
    const [names, parts] = [Object.keys(value), Object.values(value)];
    if (Array.isArray(value.columns) && Array.isArray(value.data) && value.data.every(Array.isArray)) {
      return { names: value.columns, rows: value.data };
    }
    const lists = parts.filter((part) => Array.isArray(part) && part.length > 0 && part.every(isObject));
    if (lists.length === 1) return toGrid(lists[0], settings);
    if (parts.length > 0 && parts.every(Array.isArray)) return fromColumns(names, parts);
    if (parts.length > 0 && parts.every(isObject)) return fromColumns(names, fromRecords(parts, settings).rows);
    return fromRecords([value], settings);
  }
  return { rows: [] };
}

function toCell(value: unknown, row: number): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return String(value);
  throw new InputError("nestedValue", `Row ${row} holds a list or an object in a cell. A table's cells are flat.`);
}

/** Reads JSON (records, columns, rows, or pandas' forms) and JSON Lines. The first record is row 1. */
export async function readJson(
  chunks: AsyncIterable<string>,
  settings: ReadSettings,
  warnings: Warning[],
): Promise<Table> {
  let text = "";
  for await (const chunk of chunks) {
    text += chunk;
    checkLimit(text.length / MEGABYTE, "maxDocumentMegabytes", settings);
  }
  const grid = toGrid(parseDocument(text), settings);
  const width = (grid.names ?? grid.rows[0] ?? []).length;
  const odd = grid.rows.findIndex((cells) => cells.length !== width);
  if (odd >= 0) throw new InputError("raggedRow", `Row ${odd + 1} has ${grid.rows[odd].length} cells, not ${width}.`);
  checkLimit(width * grid.rows.length, "maxCells", settings);
  const rows = grid.rows.map((cells, at) => ({ cells: cells.map((cell) => toCell(cell, at + 1)), number: at + 1 }));
  if (grid.names) rows.unshift({ cells: grid.names.map((name) => toCell(name, 0)), number: 0 });
  return tableFromRows(rows, { keyed: grid.names !== undefined }, settings, warnings);
}
