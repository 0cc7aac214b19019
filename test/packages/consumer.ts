import { execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { libraries } from "../support/declarations.js";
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

/** Packs every published package, and gives a way to install some of them into a folder. */
export function packAll() {
  const outside = outsideFolder();
  const workspaces = [...libraries.map((name) => `packages/${name}`), "apps/cli"].map((folder) => `-w ${folder}`);
  const packed = Object.values(
    JSON.parse(run(`npm pack --json --pack-destination "${outside}" ${workspaces.join(" ")}`, root)),
  );
  const tarballs = packed.map((entry) => ({ ...entry, path: join(outside, entry.filename) }));
  const addresses = Object.fromEntries(tarballs.map(({ name, path }) => [name, `file:${path}`]));
  /** Nested, so that a package finds only what it declares. */
  const install = (name: string, wanted: string[], manifest = {}) => {
    const folder = join(outside, name);
    mkdirSync(folder, { recursive: true });
    const dependencies = Object.fromEntries(wanted.map((dependency) => [dependency, addresses[dependency]]));
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, dependencies, overrides: addresses }));
    run("npm install --install-strategy=nested --prefer-offline --no-audit --no-fund --ignore-scripts", folder);
    return folder;
  };
  return { outside, tarballs, install };
}
