import { ConvergenceError, InputError, printable, type Result, resultToJson } from "@selinf/core";

// A reply is the last field of an output line, ready to be written, so that the one main thread never parses a result.

export function resultReply(result: Result): string {
  return `"result":${resultToJson(result, { indent: 0 })}`;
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
  return /^"(result|error)":\{.*\}$/.test(text);
}
