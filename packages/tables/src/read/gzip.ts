import { InputError } from "@selinf/core";
import { checkLimit, MEGABYTE } from "./limits.js";
import type { ReadSettings } from "./options.js";

/** The most that deflate can expand. */
const GREATEST_RATIO: number = 1032;
/** One slice unpacks to at most 17 MB. */
const SLICE_BYTES: number = 1 << 14;
/** Measuring needs the packed bytes twice; past this many they are streamed instead. */
const HELD_BYTES: number = 1 << 23;

async function* inflate(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  const reader = readable.getReader();
  let sourceError: unknown;
  async function* watched(): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks;
    } catch (error) {
      sourceError = error;
      throw error;
    }
  }
  async function feed(): Promise<void> {
    for await (const chunk of watched()) {
      for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
        await writer.write(new Uint8Array(chunk.subarray(start, start + SLICE_BYTES)));
      }
    }
    await writer.close();
  }
  // A failure on the writing side surfaces in `reader.read`.
  feed()
    .catch((error) => writer.abort(error))
    .catch(() => undefined);
  try {
    for (let part = await reader.read(); !part.done; part = await reader.read()) yield part.value;
  } catch {
    throw sourceError ?? new InputError("unreadableFile", "The gzip file is damaged or cut short. Fetch it again.");
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** Unpacks a gzip stream with the platform's own inflater, which verifies the checksum. */
export async function* gunzip(chunks: AsyncGenerator<Uint8Array>, settings: ReadSettings): AsyncGenerator<Uint8Array> {
  const held: Uint8Array[] = [];
  let packed = 0;
  async function* replay(rest: boolean): AsyncGenerator<Uint8Array> {
    yield* held;
    if (rest) yield* chunks;
  }
  try {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      held.push(new Uint8Array(next.value));
      packed += next.value.length;
      if (packed > HELD_BYTES) return yield* inflate(replay(true));
    }
    // Unpacking is far quicker than parsing, so a small file that could pass the limit is measured first.
    if (packed * GREATEST_RATIO > settings.maxMegabytes * MEGABYTE) {
      let size = 0;
      for await (const part of inflate(replay(false))) {
        size += part.length;
        checkLimit(size / MEGABYTE, "maxMegabytes", settings);
      }
    }
    yield* inflate(replay(false));
  } finally {
    await chunks.return(undefined);
  }
}
