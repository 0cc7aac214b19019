import {
  accessSync,
  type BigIntStats,
  constants,
  existsSync,
  fstatSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "@selinf/core";
import { fileError } from "./files.js";

/** An ordinary file's device and number, which all its names share. Some network drives number every file 0. */
function numberOf(stats: BigIntStats): string | undefined {
  return stats.isFile() && stats.ino !== 0n ? `${stats.dev}:${stats.ino}` : undefined;
}

/** The same text for every name of one input, or undefined if there is no such file. "-" is standard input. */
function inputIdentity(path: string): string | undefined {
  try {
    return path === "-" ? numberOf(fstatSync(0, { bigint: true })) : identity(path);
  } catch {
    // Reading it will say why.
    return undefined;
  }
}

function identity(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats) return join(realpathSync.native(dirname(resolve(path))), basename(path));
  return numberOf(stats) ?? (stats.isFile() ? realpathSync.native(path) : resolve(path));
}

/** Whether two names that no file has yet would name the same one. Only the file system knows, so it is asked. */
function wouldCoincide(first: string, second: string): boolean {
  const folded = (path: string): string => identity(path).normalize().toLowerCase();
  if (existsSync(first) || existsSync(second) || folded(first) !== folded(second)) return false;
  writeFileSync(first, "", { flag: "wx" });
  const coincide = existsSync(second);
  rmSync(first);
  return coincide;
}

/** Refuses, before any work is done, outputs that cannot be written or that would replace an input or each other. */
export function checkOutputs(outputs: string[], inputs: string[]): void {
  const taken = new Set(inputs.map(inputIdentity));
  for (const [i, path] of outputs.entries()) {
    try {
      if (taken.has(identity(path)) || outputs.slice(0, i).some((earlier) => wouldCoincide(earlier, path))) {
        const message = `Writing ${JSON.stringify(path)} would replace another file of this run. Choose another name.`;
        throw new InputError("fileAccess", message);
      }
      taken.add(identity(path));
      if (!existsSync(path)) accessSync(dirname(resolve(path)), constants.W_OK);
      else if (statSync(path).isDirectory()) readFileSync(path);
    } catch (error) {
      throw fileError(error, "write", path);
    }
  }
}
