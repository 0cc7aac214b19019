import { InputError, type Warning } from "@selinf/core";
import type { Table } from "../table.js";
import { quote } from "../wording.js";
import { type ArrowTable, arrowColumns, type Columns, checkSize, tableFromColumns } from "./columns.js";
import { checkLimit, MEGABYTE } from "./limits.js";
import { unpackLz4Frame } from "./lz4.js";
import type { ReadSettings } from "./options.js";

type Unpack = (packed: Uint8Array, length: number) => Uint8Array;

async function loadDecoders(): Promise<Record<string, Unpack>> {
  const { compressors, decompressZstd } = await import("hyparquet-compressors");
  // Given a buffer, the decoder cannot unpack more than was declared.
  const into = decompressZstd as (packed: Uint8Array, buffer: Uint8Array) => Uint8Array;
  return { ...compressors, ZSTD: (packed, length) => into(packed, new Uint8Array(length)) };
}

/** Wraps decoders so that together they stop at the limit, before the memory is taken. */
function meter(settings: ReadSettings): (unpack: Unpack) => Unpack {
  let size = 0;
  return (unpack) => (packed, length) => {
    size += length;
    checkLimit(size / MEGABYTE, "maxMegabytes", settings);
    return unpack(packed, length);
  };
}

async function parquetColumns(bytes: Uint8Array<ArrayBuffer>, settings: ReadSettings): Promise<Columns> {
  const { parquetMetadata, parquetRead, parquetSchema } = await import("hyparquet");
  const metadata = parquetMetadata(bytes.buffer);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const rowCount = Number(metadata.num_rows);
  checkSize(rowCount, names.length, settings);
  // A list in a cell counts by its entries.
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  checkLimit(
    chunks.reduce((sum, chunk) => sum + Number(chunk.meta_data?.num_values ?? 0), 0),
    "maxCells",
    settings,
  );
  const metered = meter(settings);
  const codecs = Object.entries(await loadDecoders()).map(([name, unpack]) => [name, metered(unpack)]);
  const pages = new Map(names.map((name): [string, ArrayLike<unknown>[]] => [name, []]));
  const starts = new Map<ArrayLike<unknown>, number>();
  await parquetRead({
    file: bytes.buffer,
    metadata,
    compressors: Object.fromEntries(codecs),
    onChunk: ({ columnName, columnData, rowStart }) => {
      pages.get(columnName)?.push(columnData);
      starts.set(columnData, rowStart);
    },
  });
  function* valuesOf(name: string): Generator<unknown> {
    const own = (pages.get(name) ?? []).sort((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0));
    if (own.reduce((sum, page) => sum + page.length, 0) !== rowCount) throw new Error(`${name} has the wrong length`);
    for (const page of own) yield* page as unknown[];
  }
  return { names, rowCount, columns: names.map(valuesOf) };
}

async function featherColumns(bytes: Uint8Array, settings: ReadSettings): Promise<Columns> {
  const { CompressionType, getCompressionCodec, setCompressionCodec, tableFromIPC } = await import("@uwdata/flechette");
  const metered = meter(settings);
  const codecs = [
    [CompressionType.LZ4_FRAME, unpackLz4Frame],
    [CompressionType.ZSTD, (await loadDecoders()).ZSTD],
  ] as const;
  // The registry is shared with the user's program, so it is put back.
  const before = codecs.map(([type]) => getCompressionCodec(type));
  try {
    for (const [type, unpack] of codecs) setCompressionCodec(type, { decode: metered(unpack) } as never);
    return arrowColumns(tableFromIPC(bytes, { useBigInt: true }) as ArrowTable);
  } finally {
    for (const [at, [type]] of codecs.entries()) setCompressionCodec(type, before[at] as never);
  }
}

/** Reads a Parquet file, or an Arrow (Feather) file or stream. The first record is row 1. */
export async function readColumnar(
  format: "Parquet" | "Arrow",
  bytes: Uint8Array<ArrayBuffer>,
  settings: ReadSettings,
  warnings: Warning[],
): Promise<Table> {
  try {
    const columns = await (format === "Parquet" ? parquetColumns : featherColumns)(bytes, settings);
    return tableFromColumns(columns, settings, warnings);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = `The ${format} file is damaged, cut short or of a kind that is not read: ${quote((error as Error).message)}.`;
    throw new InputError("unreadableFile", message);
  }
}
