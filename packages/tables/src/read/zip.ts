import { InputError } from "@selinf/core";
import { Unzip, type UnzipFileInfo, UnzipInflate, unzipSync } from "fflate";
import { listSome, quote } from "../wording.js";
import { ODS, unsupportedFormat } from "./other-formats.js";

/** One slice unpacks to at most 8 MB. */
const SLICE_BYTES: number = 1 << 13;
const LITTER: RegExp = /\/$|(^|\/)(__MACOSX\/|\.[^/.]|Thumbs\.db$)/;
const PAPERWORK: RegExp = /(^|\/)(readme|licen[cs]e|citation)[^/]*$|\.(md|pdf|docx?|html?|png|jpe?g)$/i;

export function damagedArchive(error: unknown): InputError {
  if (error instanceof InputError) return error;
  const message = `The workbook or zip archive is damaged or cut short: ${quote((error as Error).message)}.`;
  return new InputError("unreadableFile", message);
}

/** The archive's directory. */
export function listEntries(bytes: Uint8Array): UnzipFileInfo[] {
  const entries: UnzipFileInfo[] = [];
  try {
    unzipSync(bytes, { filter: (entry): boolean => entries.push(entry) < 0 });
  } catch (error) {
    throw damagedArchive(error);
  }
  return entries;
}

/** What the entries really unpack to, whatever their headers declare, a little at a time. */
export function* unpackEntries(bytes: Uint8Array, only?: UnzipFileInfo): Generator<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  const archive = new Unzip((file) => {
    file.ondata = (error, part): void => {
      if (error) throw error;
      size += part.length;
      parts.push(part);
    };
    if (!only || file.name === only.name) file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    try {
      archive.push(bytes.subarray(start, start + SLICE_BYTES), start + SLICE_BYTES >= bytes.length);
    } catch (error) {
      throw damagedArchive(error);
    }
    yield* parts.splice(0);
  }
  if (only && size !== only.originalSize) throw damagedArchive(new Error("an entry has the wrong length"));
}

/** The one table in an archive that is no workbook. */
export function onlyTable(entries: UnzipFileInfo[]): UnzipFileInfo {
  const has = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  if (has("mimetype") && has("content.xml")) throw unsupportedFormat(...ODS);
  if (has("[Content_Types].xml")) throw unsupportedFormat("an Office file but no xlsx workbook", "Save it as xlsx.");
  const tables = entries.filter(({ name }) => !LITTER.test(name) && !PAPERWORK.test(name));
  if (tables.length === 1) return tables[0];
  const held = tables.length === 0 ? "no table" : `several files: ${listSome(tables, ({ name }) => quote(name))}`;
  throw new InputError("unsupportedFormat", `The zip archive holds ${held}. Unpack it, and name the file to read.`);
}
