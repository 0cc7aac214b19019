import { InputError, type Warning } from "@selinf/core";
import type { Table } from "../table.js";
import { gather, metered, peek, startsWith } from "./bytes.js";
import { decode } from "./decode.js";
import { readDelimited } from "./delimited.js";
import { looksLikeJson, readJson } from "./json.js";
import { checkLimit, MEGABYTE } from "./limits.js";
import { type ReadOptions, type ReadSettings, readSettings } from "./options.js";

/** A file's bytes, chunk by chunk. */
export interface ByteStream extends AsyncIterable<Uint8Array> {
  /** Its length in bytes, if known: a file that is too large is then refused before any of it is read. */
  readonly size?: number;
}

async function readBytes(
  source: AsyncGenerator<Uint8Array>,
  settings: ReadSettings,
  unpacked: boolean,
): Promise<Table> {
  const warnings: Warning[] = [];
  const [head, bytes] = await peek(source, new Uint8Array(0));
  try {
    if (startsWith(head, "\x1f\x8b") && !unpacked) {
      const { gunzip } = await import("./gzip.js");
      return await readBytes(metered(gunzip(bytes, settings), settings), settings, true);
    }
    if (startsWith(head, "PK\x03\x04")) {
      const { readWorkbook } = await import("./workbook.js");
      return await readWorkbook(await gather(bytes, settings), settings, warnings);
    }
    if (settings.sheet !== undefined) {
      throw new InputError("invalidOption", "`sheet` was given, but the file is not an xlsx workbook.", "sheet");
    }
    const [start, text] = await peek(decode(head, bytes, settings.encoding, warnings), "");
    if (/^\s*<(!doctype|html|\?xml)/i.test(start)) {
      throw new InputError("unsupportedFormat", "The file is HTML or XML. Save it as CSV, xlsx or JSON.");
    }
    const isJson = settings.delimiter === undefined && looksLikeJson(start);
    return await (isJson ? readJson : readDelimited)(text, settings, warnings);
  } finally {
    await source.return(undefined);
  }
}

/**
 * Reads a table from the contents of a file: CSV, TSV or whitespace-separated text, xlsx, JSON or JSON Lines, plain or
 * gzipped. The contents decide the format. Guesses are listed in the table's `warnings`; a file that is ambiguous,
 * damaged or past a limit is refused with an `InputError`.
 *
 * @param source - The text itself (not a path), its bytes, or a stream of bytes.
 * @example
 * ```ts
 * const table = await readTable("dose;response\n0,5;1,25\n1;2,5\n");
 * table.names; // ["dose", "response"]
 * ```
 */
export async function readTable(source: string | Uint8Array | ByteStream, options: ReadOptions = {}): Promise<Table> {
  const settings = readSettings(options);
  if (typeof source === "string") {
    const bytes = new TextEncoder().encode(source);
    return readBytes(metered([bytes], settings), { ...settings, encoding: "utf-8" }, false);
  }
  if (ArrayBuffer.isView(source)) return readBytes(metered([source], settings), settings, false);
  if (typeof source?.[Symbol.asyncIterator] !== "function") {
    throw new InputError("invalidSource", "A table is read from a string, a Uint8Array or a stream of bytes.");
  }
  checkLimit((source.size ?? 0) / MEGABYTE, "maxMegabytes", settings);
  return readBytes(metered(source, settings), settings, false);
}
