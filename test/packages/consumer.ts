import { execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { root } from "../support/markdown.js";

// What `npm run` adds to the environment would tie a consumer to the checkout.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|command|config_(local_)?prefix)|NODE_ENV|NODE_PATH|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.startsWith(root))
    .join(":"),
};

export function run(command: string, cwd: string) {
  try {
    return execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 });
  } catch (error) {
    throw new Error(`${command}\n${error.stdout}\n${error.stderr}`);
  }
}

/** A folder outside the checkout, removed after the file's tests. */
export function outsideFolder() {
  const folder = mkdtempSync(join(tmpdir(), "selinf-consumer-"));
  afterAll(() => rmSync(folder, { recursive: true }), 300_000);
  return folder;
}
