import { InputError, type Warning } from "@selinf/core";
import { strFromU8, strToU8, Unzip, UnzipInflate, type Unzipped, unzipSync, zipSync } from "fflate";
import readXlsxFile, { type Sheet } from "read-excel-file/universal";
import type { Table } from "../table.js";
import { listSome, quote } from "../wording.js";
import type { Cell } from "./cells.js";
import { checkLimit, MEGABYTE } from "./limits.js";
import type { ReadSettings } from "./options.js";
import { tableFromRows } from "./table-builder.js";

/** One slice unpacks to at most 8 MB. */
const SLICE_BYTES: number = 1 << 13;

/** Counts what the archive really unpacks to, whatever its headers declare. */
function measure(bytes: Uint8Array, settings: ReadSettings): void {
  let size = 0;
  const archive = new Unzip((file) => {
    file.ondata = (_, part): void => {
      size += part?.length ?? 0;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    archive.push(bytes.subarray(start, start + SLICE_BYTES));
    checkLimit(size / MEGABYTE, "maxDocumentMegabytes", settings);
  }
}

function unpack(bytes: Uint8Array, settings: ReadSettings): Unzipped {
  let declared = 0;
  unzipSync(bytes, {
    filter: ({ originalSize }): boolean => {
      declared += originalSize;
      checkLimit(declared / MEGABYTE, "maxDocumentMegabytes", settings);
      return false;
    },
  });
  measure(bytes, settings);
  return unzipSync(bytes, { filter: ({ name }): boolean => /\.xml(\.rels)?$/.test(name) });
}

/** The cells of the rectangle that a sheet spans: one far-off cell makes the reader fill all of it. */
function spannedCells(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr\s*=\s*["']([A-Za-z]*)([^"']*)["']/g)) {
    rows = Math.max(rows, Number(digits) || 0);
    let column = 0;
    for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
    columns = Math.max(columns, column);
  }
  return rows * columns;
}

async function readSheets(bytes: Uint8Array, settings: ReadSettings): Promise<Sheet[]> {
  const parts = unpack(bytes, settings);
  if (!parts["xl/workbook.xml"]) {
    throw new InputError(
      "unsupportedFormat",
      "The file is a zip archive but no xlsx workbook. Unpack it, or save it as xlsx.",
    );
  }
  let cells = 0;
  for (const [name, part] of Object.entries(parts)) {
    const xml = strFromU8(part);
    if (!xml.includes("sheetData")) continue;
    cells += spannedCells(xml);
    checkLimit(cells, "maxCells", settings);
    // The reader would turn #DIV/0! into an empty cell; as text it is reported like any stray word.
    if (xml.includes(' t="e"')) parts[name] = strToU8(xml.replace(/(<(?:\w+:)?c [^<>]*?\bt=)"e"/g, '$1"str"'));
  }
  // Packed again, so that the reader sees only what was checked.
  return readXlsxFile(new Uint8Array(zipSync(parts, { level: 0 })).buffer);
}

function chooseSheet(sheets: Sheet[], wanted: string | number | undefined, warnings: Warning[]): Sheet | undefined {
  const names = listSome(sheets, ({ sheet }) => quote(sheet));
  if (wanted === undefined) {
    const filled = sheets.filter(({ data }) => data.length > 0);
    if (filled.length > 1) {
      const message = `Read sheet ${quote(filled[0].sheet)} of ${names}. \`sheet\` picks another.`;
      warnings.push({ code: "guessedSheet", message });
    }
    return filled[0];
  }
  const found =
    sheets.find(({ sheet }) => sheet.toLowerCase() === String(wanted).toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (found) return found;
  throw new InputError("unknownSheet", `The workbook has no \`sheet\` ${quote(wanted)}. It has ${names}.`, "sheet");
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) return (value.toJSON() ?? "#DATE!").replace(/T00:00:00\.000Z$/, "");
  return typeof value === "number" ? value : String(value ?? "");
}

/** Reads one sheet of an xlsx workbook. */
export async function readWorkbook(bytes: Uint8Array, settings: ReadSettings, warnings: Warning[]): Promise<Table> {
  const sheets = await readSheets(bytes, settings).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw new InputError("unreadableFile", `The workbook is damaged or cut short: ${quote((error as Error).message)}.`);
  });
  const data = chooseSheet(sheets, settings.sheet, warnings)?.data ?? [];
  const rows = data.map((cells, at) => ({ cells: cells.map(toCell), number: at + 1 }));
  return tableFromRows(rows, {}, settings, warnings);
}
