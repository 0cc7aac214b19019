import { InputError, type Warning } from "@selinf/core";
import { strFromU8, strToU8, type UnzipFileInfo, type Unzipped, unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import type { Table } from "../table.js";
import { listSome, plural, quote } from "../wording.js";
import { type Cell, cellKind, extent, toCell } from "./cells.js";
import { checkLimit, MEGABYTE } from "./limits.js";
import type { ReadSettings } from "./options.js";
import { attribute, type PreparedSheet, prepareSheet, spannedCells, tagsOf, timeStyles } from "./sheet-xml.js";
import { tableFromRows } from "./table-builder.js";
import { damagedArchive, unpackEntries } from "./zip.js";

interface Sheet extends Omit<PreparedSheet, "xml"> {
  name: string;
  hidden: boolean;
  rows: Cell[][];
}

const PAPERWORK: RegExp = /^(read ?me|notes?|info|about|cover|legend|code ?book|(data )?dictionary|metadata)$/i;

function unpack(bytes: Uint8Array, entries: UnzipFileInfo[], settings: ReadSettings): Unzipped {
  const declared = entries.reduce((sum, { originalSize }) => sum + originalSize, 0);
  checkLimit(declared / MEGABYTE, "maxDocumentMegabytes", settings);
  let size = 0;
  for (const part of unpackEntries(bytes)) {
    size += part.length;
    checkLimit(size / MEGABYTE, "maxDocumentMegabytes", settings);
  }
  return unzipSync(bytes, { filter: ({ name }): boolean => /\.xml(\.rels)?$/.test(name) });
}

async function readSheets(parts: Unzipped, settings: ReadSettings): Promise<Sheet[]> {
  const xmlOf = (name: string): string => (Object.hasOwn(parts, name) ? strFromU8(parts[name]) : "");
  const relations = tagsOf(xmlOf("xl/_rels/workbook.xml.rels"), "Relationship");
  const times = timeStyles(xmlOf("xl/styles.xml"));
  const listed: Omit<Sheet, "name" | "rows">[] = [];
  let workbook = xmlOf("xl/workbook.xml");
  let cells = 0;
  for (const tag of tagsOf(workbook, "sheet")) {
    const relation = relations.find((candidate) => attribute(candidate, "Id") === attribute(tag, "id")) ?? "";
    const path = `xl/${attribute(relation, "Target")?.replace(/^\/?xl\//, "")}`;
    // A chart on a sheet of its own has no cells.
    if (/(chart|dialog|macro)sheet$/i.test(attribute(relation, "Type") ?? "")) {
      workbook = workbook.replace(tag, tag.endsWith("/>") ? "" : "<skipped>").replace(/<skipped>\s*<\/[^>]*>/, "");
      continue;
    }
    if (!Object.hasOwn(parts, path)) throw new Error(`${path} is missing`);
    const { xml, ...found } = prepareSheet(xmlOf(path), times);
    cells += spannedCells(xml);
    checkLimit(cells, "maxCells", settings);
    parts[path] = strToU8(xml);
    listed.push({ ...found, hidden: /hidden/i.test(attribute(tag, "state") ?? "") });
  }
  parts["xl/workbook.xml"] = strToU8(workbook);
  // Packed again, so that the reader sees only what was checked.
  const sheets = await readXlsxFile(new Uint8Array(zipSync(parts, { level: 0 })).buffer);
  if (sheets.length !== listed.length) throw new Error("its list of sheets is unclear");
  // A line break in a cell only wraps its text.
  const unwrapped = (value: unknown): Cell =>
    typeof value === "string" ? value.replace(/\s+/g, (gap) => (/[\r\n]/.test(gap) ? " " : gap)) : toCell(value);
  return sheets.map(({ sheet, data }, at) => ({
    ...listed[at],
    name: sheet,
    rows: data.map((row) => row.map(unwrapped)),
  }));
}

/** Numbers below a first row, on a sheet that is not named as notes. */
function holdsTable({ name, rows }: Sheet): boolean {
  const body = rows.slice(rows.findIndex((cells) => extent(cells) > 0) + 1);
  return !PAPERWORK.test(name) && body.some((cells) => cells.some((cell) => cellKind(cell) === "number"));
}

function chooseSheet(sheets: Sheet[], wanted: string | number | undefined, warnings: Warning[]): Sheet | undefined {
  const names = listSome(sheets, ({ name, hidden }) => `${quote(name)}${hidden ? " (hidden)" : ""}`);
  if (wanted === undefined) {
    const filled = sheets.filter(({ rows }) => rows.length > 0);
    const shown = filled.filter(({ hidden }) => !hidden);
    const chosen =
      shown.find(holdsTable) ?? shown.find(({ rows }) => rows.length > 1) ?? filled.find(holdsTable) ?? filled[0];
    if (filled.length > 1 || chosen?.hidden) {
      const message = `Read sheet ${quote(chosen.name)} of ${names}. \`sheet\` picks another.`;
      warnings.push({ code: "guessedSheet", message });
    }
    return chosen;
  }
  const found =
    sheets.find(({ name }) => name.toLowerCase() === String(wanted).toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (found) return found;
  throw new InputError("unknownSheet", `The workbook has no \`sheet\` ${quote(wanted)}. It has ${names}.`, "sheet");
}

/** Gives each cell of a merged range its value. Text across one row is a title, a group's name or a footnote. */
function fillMerges({ rows, merges }: Sheet, settings: ReadSettings, warnings: Warning[]): void {
  let [ranges, cells] = [0, 0];
  for (const { top, left, bottom, right } of merges) {
    const value = rows[top]?.[left] ?? "";
    if (value === "" || (typeof value === "string" && (top === bottom || right > left))) continue;
    ranges++;
    for (const row of rows.slice(top, bottom + 1)) {
      cells += Math.min(right + 1, row.length) - left;
      checkLimit(cells, "maxCells", settings);
      row.fill(value, left, right + 1);
    }
  }
  if (ranges === 0) return;
  warnings.push({
    code: "mergedCells",
    message: `Gave every cell of ${plural(ranges, "merged range")} the range's value.`,
  });
}

function noteTimes({ rows, timeColumns }: Sheet, warnings: Warning[]): void {
  if (timeColumns.size === 0) return;
  const heading = (column: number): string => {
    const first = rows.findIndex((cells) => typeof cells[column] === "number");
    return quote(rows.slice(0, first).findLast((cells) => cells[column])?.[column] ?? `column${column + 1}`);
  };
  const message = `Read the times in ${listSome([...timeColumns], heading)} as numbers of days: 12:00:00 is 0.5.`;
  warnings.push({ code: "recoded", message });
}

/** Reads one sheet of an xlsx workbook. */
export async function readWorkbook(
  bytes: Uint8Array,
  entries: UnzipFileInfo[],
  settings: ReadSettings,
  warnings: Warning[],
): Promise<Table> {
  let sheets: Sheet[];
  try {
    sheets = await readSheets(unpack(bytes, entries, settings), settings);
  } catch (error) {
    throw damagedArchive(error);
  }
  const sheet = chooseSheet(sheets, settings.sheet, warnings);
  if (sheet) {
    fillMerges(sheet, settings, warnings);
    noteTimes(sheet, warnings);
  }
  const rows = (sheet?.rows ?? []).map((cells, at) => ({ cells, number: at + 1 }));
  return tableFromRows(rows, {}, settings, warnings);
}
