import { InputError } from "@selinf/core";
import type { ReadSettings } from "./options.js";

export const MEGABYTE: number = 1e6;

const COUNTED = {
  maxCells: "cells",
  maxColumns: "columns",
  maxTexts: "different texts",
  maxMegabytes: "MB when unpacked",
  maxDocumentMegabytes:
    "MB of JSON, Parquet, Arrow, zip or unpacked xlsx, which is held in memory whole (CSV is streamed)",
} as const;

/** Refuses the file if `count` is past one of the limits. */
export function checkLimit(
  count: number,
  limit: keyof typeof COUNTED,
  settings: ReadSettings,
  counted: string = COUNTED[limit],
): void {
  if (count <= settings[limit]) return;
  const message = `The file has more than ${settings[limit]} ${counted}. Raise \`${limit}\` to read it.`;
  throw new InputError("limitExceeded", message, limit);
}
