import { InputError, resultFromJson } from "@selinf/core";
import * as v from "valibot";
import type { Outcome } from "./job.js";
import type { Finished } from "./plan.js";

const FORMAT_VERSION = 1;
export const LINE_START: string = `{"formatVersion":${FORMAT_VERSION},"id":`;

const lineSchema = v.object({
  formatVersion: v.literal(FORMAT_VERSION),
  id: v.string(),
  fingerprint: v.string(),
  result: v.optional(v.looseObject({})),
  plugin: v.optional(v.object({ name: v.string(), version: v.string() })),
  error: v.optional(v.object({ code: v.string(), message: v.string() })),
});

export type Line = v.InferOutput<typeof lineSchema>;

export function lineOf({ id, fingerprint, reply }: Finished): string {
  return `${LINE_START}${JSON.stringify(id)},"fingerprint":"${fingerprint}",${reply}}\n`;
}

/** One line of output, with its result not yet checked. `number` counts from 1. */
export function parseLine(text: string, number: number): Line {
  let value: { formatVersion?: unknown } | null = null;
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    // Reported below, like any other line that is not ours.
  }
  const version = value?.formatVersion;
  if (typeof version === "number" && version > FORMAT_VERSION) {
    const message = `This batch output has format version ${version}, and this selinf reads up to ${FORMAT_VERSION}. Upgrade selinf to open it.`;
    throw new InputError("newerFormat", message);
  }
  if (v.is(lineSchema, value) && (value.result === undefined) !== (value.error === undefined)) return value;
  throw new InputError("invalidOutput", `Line ${number} is not a whole line of selinf batch output.`);
}

export function outcomeOf(text: string, number: number): Outcome {
  const { id, result, error } = parseLine(text, number);
  return error ? { id, error } : { id, result: resultFromJson(JSON.stringify(result)) };
}

/**
 * Reads what `runBatchToFile` or `selinf batch` wrote. A damaged line, or a newer format, is an `InputError`.
 *
 * @example
 * ```ts
 * const outcomes = readBatchOutput(readFileSync("results.jsonl", "utf8"));
 * ```
 */
export function readBatchOutput(text: string): Outcome[] {
  return text.split("\n").flatMap((line, i) => (line.trim() === "" ? [] : [outcomeOf(line, i + 1)]));
}
