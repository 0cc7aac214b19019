import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import { datasetPath } from "../../../test/support/data.js";

export const bin = fileURLToPath(new URL("../bin/selinf.js", import.meta.url));
export const diabetes = readFileSync(datasetPath("diabetes"), "utf8");

/** A folder of its own, in which the built command runs. */
export function workingFolder() {
  const cwd = mkdtempSync(join(tmpdir(), "selinf-cli-"));
  afterAll(() => rmSync(cwd, { recursive: true }));
  return {
    cwd,
    read: (name: string) => readFileSync(join(cwd, name), "utf8"),
    write: (name: string, text: string) => writeFileSync(join(cwd, name), text),
    /** Words are split at spaces, unless they are given as a list. */
    selinf: (words: string | string[], input = "") =>
      spawnSync(process.execPath, [bin, ...(Array.isArray(words) ? words : words.split(" "))], {
        cwd,
        input,
        encoding: "utf8",
      }),
  };
}
