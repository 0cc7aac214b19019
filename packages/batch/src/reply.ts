import { ConvergenceError, InputError, printable, type Result, resultToJson, type Sample } from "@selinf/core";
import type { PluginVersion } from "./versions.js";

// A reply is the end of an output line, ready to be written, so that the one main thread never parses a result.

const PLUGIN_FIELD = ',"plugin":';

export function resultReply(result: Result, plugin: PluginVersion): string {
  return `"result":${resultToJson(result, { indent: 0 })}${PLUGIN_FIELD}${JSON.stringify(plugin)}`;
}

/** The plugin behind a reply's result. A worker of the first release names none. */
export function pluginOf(reply: string): PluginVersion | undefined {
  const start = reply.lastIndexOf(`${PLUGIN_FIELD}{"name":`);
  try {
    return start < 0 ? undefined : JSON.parse(reply.slice(start + PLUGIN_FIELD.length));
  } catch {
    // It was a field inside the result.
    return undefined;
  }
}

export function errorReply(code: string, message: string): string {
  return `"error":${JSON.stringify({ code, message: printable(message) })}`;
}

export function exceptionReply(error: unknown): string {
  if (error instanceof InputError || error instanceof ConvergenceError) return errorReply(error.code, error.message);
  return errorReply("internal", String(error));
}

export function isErrorReply(reply: string): boolean {
  return reply.startsWith('"error":');
}

export function isReply(text: string): boolean {
  return /^"(result|error)":\{[^\n]*\}$/.test(text);
}

/** A result's reply, with what the sender knows of its sample. Rows that the worker left out add to those dropped. */
export function withSample(reply: string, known?: Pick<Sample, "response" | "dropped">): string {
  const parsed: { result?: { sample?: Sample } } = known ? JSON.parse(`{${reply}}`) : {};
  const sample = parsed.result?.sample;
  if (!known || !sample) return reply;
  sample.response = known.response;
  if (known.dropped !== undefined) sample.dropped = known.dropped + (sample.dropped ?? 0);
  return JSON.stringify(parsed).slice(1, -1);
}
