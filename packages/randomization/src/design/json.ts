import { InputError } from "@selinf/core";
import { checkDesign, designError, FORMAT_VERSION } from "./check-design.js";
import type { TrialDesign } from "./types.js";

/** A design of built-in parts as JSON, with its `formatVersion`. A design that holds a function is an error. */
export function designToJson(design: TrialDesign): string {
  const { formatVersion: _, ...fields } = checkDesign(design);
  const plain = (key: string, value: unknown): unknown => {
    if (typeof value === "function" || typeof (value as { sample?: unknown } | undefined)?.sample === "function")
      throw designError(`\`${key}\` is code of your own, so this design cannot be written as JSON.`);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  };
  return JSON.stringify({ formatVersion: FORMAT_VERSION, ...fields }, plain, 2);
}

/** Reads and checks a design that this or an earlier release wrote. A newer format is an error that says so. */
export function designFromJson(text: string): TrialDesign {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new InputError("invalidJson", `The design is not JSON: ${(error as Error).message}`, "design");
  }
  return checkDesign(parsed as TrialDesign);
}
