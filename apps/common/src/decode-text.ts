import { InputError } from "@selinf/core";

/** The text of a JSON file: UTF-8, or UTF-16 with its mark, which PowerShell's > writes. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("wrongEncoding", `${JSON.stringify(path)} is not valid ${encoding}. Save it as UTF-8.`);
  }
}
