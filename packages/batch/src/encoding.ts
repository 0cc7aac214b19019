import { createHash } from "node:crypto";
import { InputError } from "@selinf/core";

/** Shared data as text, with the digest that names it. */
export interface Encoded {
  text: string;
  digest: string;
}

/** 128 bits of SHA-256, in hexadecimal. */
export function digestOf(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex").slice(0, 32);
}

function replace(key: string, value: unknown): unknown {
  if (typeof value === "number")
    return Number.isFinite(value) && !Object.is(value, -0) ? value : { $number: spell(value) };
  if (typeof value === "function" || typeof value === "bigint" || typeof value === "symbol") {
    throw new InputError(
      "invalidJob",
      `A job is plain data, but \`${key}\` is a ${typeof value}. Put code in a plugin.`,
      key,
    );
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (ArrayBuffer.isView(value)) {
    const doubles = value instanceof Float64Array ? value : Float64Array.from(value as Uint8Array);
    return { $doubles: Buffer.from(doubles.buffer, doubles.byteOffset, doubles.byteLength).toString("base64") };
  }
  // Sorted, so that the order in which options were written does not change a digest.
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function spell(value: number): string {
  return value === 0 ? "-0" : String(value);
}

function revive(_: string, value: { $number?: unknown; $doubles?: unknown } | null): unknown {
  if (typeof value?.$number === "string") return Number(value.$number);
  if (typeof value?.$doubles !== "string") return value;
  return new Float64Array(new Uint8Array(Buffer.from(value.$doubles, "base64")).buffer);
}

/** JSON that keeps every double, bit for bit. Both engines use it, so a job arrives the same by either. */
export function encode(value: object): string {
  try {
    return JSON.stringify(value, replace);
  } catch (error) {
    if (!(error instanceof RangeError) && (error as NodeJS.ErrnoException).code !== "ERR_STRING_TOO_LONG") throw error;
    throw new InputError("tooLarge", "The data are too large for a batch, which takes up to 50 million numbers.");
  }
}

export function decode(text: string): unknown {
  return JSON.parse(text, revive);
}
