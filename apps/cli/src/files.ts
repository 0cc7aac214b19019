import {
  accessSync,
  constants,
  createReadStream,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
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
};

function fileError(error: unknown, verb: "read" | "write", path: string): unknown {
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
  try {
    return readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

function identity(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** Refuses, before any work is done, outputs that cannot be written or that would replace an input or each other. */
export function checkOutputs(outputs: string[], inputs: string[]): void {
  const taken = new Set(inputs.map(identity));
  for (const path of outputs) {
    if (taken.has(identity(path))) {
      throw new InputError(
        "fileAccess",
        `Writing ${JSON.stringify(path)} would replace another file of this run. Choose another name.`,
      );
    }
    taken.add(identity(path));
    try {
      if (!existsSync(path)) accessSync(dirname(resolve(path)), constants.W_OK);
      else if (statSync(path).isDirectory()) readFileSync(path);
    } catch (error) {
      throw fileError(error, "write", path);
    }
  }
}

/** Writes a file whole or not at all, by renaming a finished copy into place. */
export function writeWhole(path: string, text: string): void {
  const present = statSync(path, { throwIfNoEntry: false });
  const draft = `${present?.isFile() ? realpathSync(path) : path}.${process.pid}.tmp`;
  try {
    // A device or a pipe must not be replaced.
    if (present && !present.isFile()) return void writeFileSync(path, text);
    writeFileSync(draft, text, { mode: present?.mode, flush: true });
    renameSync(draft, identity(path));
  } catch (error) {
    rmSync(draft, { force: true });
    throw fileError(error, "write", path);
  }
}
