import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileError } from "./files.js";

/** Writes a file whole or not at all, by renaming a finished copy into place. */
export function writeWhole(path: string, text: string): void {
  let draft: string | undefined;
  try {
    const present = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (present && !present.isFile()) return void writeFileSync(path, text);
    const target = present ? realpathSync(path) : path;
    draft = join(dirname(target), `.selinf-${process.pid}.tmp`);
    writeFileSync(draft, text, { mode: present?.mode, flush: true });
    // The umask narrows the mode of a new file.
    if (present && statSync(draft).mode !== present.mode) chmodSync(draft, present.mode);
    renameSync(draft, target);
  } catch (error) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw fileError(error, "write", path);
  }
}
