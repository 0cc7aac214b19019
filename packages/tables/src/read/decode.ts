import { InputError, type Warning } from "@selinf/core";
import { quote } from "../wording.js";
import { concatenate, startsWith } from "./bytes.js";

/** Windows-1252's 0x80 to 0x9f; some releases of Node decode that code page as Latin-1. */
const WINDOWS_EXTRAS: string = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Western text seldom has three accented letters in a row; other scripts always do. */
const OTHER_SCRIPT: RegExp = /[^\p{ASCII}]{3}/u;
const UTF8_AS_WINDOWS: RegExp = /[\xc2\xc3][\x80-\xbf]/;

function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  return undefined;
}

/** Without a mark, UTF-16 shows as a zero in most even or most odd places. */
function unmarkedWideEncoding(head: Uint8Array): string | undefined {
  const start = head.subarray(0, 1024);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) <= start.length / 4 || Math.min(even, odd) > start.length / 20) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

function withWindowsExtras(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (mark) => WINDOWS_EXTRAS[mark.charCodeAt(0) - 0x80]);
}

async function* decodeAs(encoding: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    const message = `${quote(encoding)} is not a known \`encoding\`. Examples: utf-8, windows-1251, gbk, shift_jis.`;
    throw new InputError("unknownEncoding", message, "encoding");
  }
  const decode = (chunk?: Uint8Array): string => {
    try {
      const text = decoder.decode(chunk, { stream: chunk !== undefined });
      return decoder.encoding === "windows-1252" ? withWindowsExtras(text) : text;
    } catch {
      throw new InputError("wrongEncoding", `The file is not valid ${encoding}. Check \`encoding\`.`, "encoding");
    }
  };
  for await (const chunk of chunks) yield decode(chunk);
  yield decode();
}

/** Cuts chunks between UTF-8 characters, so that each can be tried by itself. */
async function* wholeCharacters(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let carried: Uint8Array = new Uint8Array(0);
  for await (const chunk of chunks) {
    const bytes = carried.length > 0 ? concatenate([carried, chunk]) : chunk;
    const tail = bytes.subarray(-3);
    const lead = tail.findLastIndex((byte) => byte >= 0xc0);
    const end = lead < 0 ? bytes.length : bytes.length - tail.length + lead;
    carried = new Uint8Array(bytes.subarray(end));
    yield bytes.subarray(0, end);
  }
  yield carried;
}

async function* decodeUtf8OrWindows(chunks: AsyncIterable<Uint8Array>, warnings: Warning[]): AsyncGenerator<string> {
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  let seen: "ascii" | "utf8" | "windows" = "ascii";
  const tryUtf8 = (bytes: Uint8Array): string | undefined => {
    try {
      return utf8.decode(bytes);
    } catch {
      return undefined;
    }
  };
  for await (const bytes of wholeCharacters(chunks)) {
    const text = tryUtf8(bytes);
    if (text !== undefined && (seen !== "windows" || text.length === bytes.length)) {
      if (text.length !== bytes.length) seen = "utf8";
      yield text;
      continue;
    }
    const raw = latin1(bytes);
    const mixed = seen === "utf8" || UTF8_AS_WINDOWS.test(raw);
    const example = quote(withWindowsExtras(/[\w ]{0,12}[^\p{ASCII}][^,;\t\r\n]{0,12}/u.exec(raw)?.[0] ?? ""));
    if (mixed || OTHER_SCRIPT.test(raw)) {
      const message =
        `The file's encoding is unclear: it is not wholly UTF-8, and as Windows-1252 it reads ${example}. ` +
        "Save it as UTF-8, or set `encoding` (such as windows-1252, windows-1251, gbk, shift_jis or euc-kr).";
      throw new InputError("ambiguousEncoding", message, "encoding");
    }
    if (seen === "ascii") {
      const message = `The file is not UTF-8, so it was read as Windows-1252 (${example}). \`encoding\` sets another.`;
      warnings.push({ code: "guessedEncoding", message });
    }
    seen = "windows";
    yield withWindowsExtras(raw);
  }
}

function refuseBinary(head: Uint8Array): void {
  // NUL padding and colour codes occur in real exports; bytes 1 to 7 and 14 to 25 do not.
  const start = head.subarray(0, 4096);
  const controls = start.filter((byte) => (byte > 0 && byte < 8) || (byte > 13 && byte < 26)).length;
  const binary = controls > 1 + start.length / 50 || (start.length > 0 && start.every((byte) => byte === 0));
  if (binary) throw new InputError("unsupportedFormat", "The file is not text. Save it as CSV, xlsx, JSON or Parquet.");
}

/** Turns bytes into text: by the byte-order mark, else by `encoding`, else as UTF-16, UTF-8 or Windows-1252. */
export function decode(
  head: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
  encoding: string | undefined,
  warnings: Warning[],
): AsyncGenerator<string> {
  const known = markedEncoding(head) ?? encoding;
  if (known !== undefined) return decodeAs(known, chunks);
  const wide = unmarkedWideEncoding(head);
  if (wide !== undefined) {
    warnings.push({ code: "guessedEncoding", message: `The file was read as ${wide}. \`encoding\` sets another.` });
    return decodeAs(wide, chunks);
  }
  refuseBinary(head);
  return decodeUtf8OrWindows(chunks, warnings);
}
