import { createReadStream, existsSync, statSync } from "node:fs";
import { InputError } from "@selinf/core";
import type { ByteStream } from "@selinf/tables";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EBUSY: "another program has it open",
};

/** A failure of the system, in the user's terms. */
export function fileError(error: unknown, verb: "read" | "write", path: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  return new InputError("fileAccess", `Cannot ${verb} ${JSON.stringify(path)}: ${REASONS[code ?? ""] ?? message}.`);
}

/** The bytes of a file, or of standard input for "-". */
export function streamFile(path: string): ByteStream {
  return Object.assign(chunksOf(path), { size: path !== "-" && existsSync(path) ? statSync(path).size : undefined });
}

async function* chunksOf(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 });
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

export async function readFile(path: string): Promise<Uint8Array> {
  // As a stream, since reading a pipe at one go fails on Windows, and wherever the pipe does not block.
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(path)) chunks.push(chunk);
  return Buffer.concat(chunks);
}
