import { spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { libraries } from "../support/declarations.js";
import { root } from "../support/markdown.js";
import { run } from "./consumer.js";

// Installed here and not with the workspace, which it would double in size. Later versions need Node 22.
const VERDACCIO = "verdaccio@6.8.0";

function freePort() {
  return new Promise<number>((resolve) => {
    const server = createServer().listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** On a connection of its own: one that is kept open goes stale while npm blocks this process. */
export function request(address: string) {
  return fetch(address, { headers: { connection: "close" } });
}

/** Starts an empty registry on loopback. It asks no other registry for anything. */
export async function startRegistry(folder: string) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  run(`npm install --prefer-offline --no-audit --no-fund --ignore-scripts ${VERDACCIO}`, folder);
  const config = {
    storage: "storage",
    uplinks: {},
    packages: { "**": { access: "$all", publish: "$all" } },
    web: { enable: false },
    log: { type: "stdout", level: "error" },
  };
  writeFileSync(join(folder, "config.yaml"), JSON.stringify(config));
  const host = `127.0.0.1:${await freePort()}`;
  const words = ["node_modules/verdaccio/bin/verdaccio", "--config", "./config.yaml", "--listen", host];
  const server = spawn(process.execPath, words, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  const address = `http://${host}/`;
  while (!(await request(`${address}-/ping`).catch(() => undefined))?.ok) {
    if (server.exitCode !== null) throw new Error(`Verdaccio ended with code ${server.exitCode}.`);
    await sleep(200);
  }
  return { address, stop: () => server.kill() };
}

/** Publishes every public package, and returns what each tarball holds. */
export function publishAll(address: string) {
  const workspaces = [...libraries.map((name) => `packages/${name}`), "apps/cli"].map((folder) => `-w ${folder}`);
  // Both are named, so that no setting of the user's can send a package elsewhere. npm wants a token; any will do.
  const target = `--registry ${address} --@selinf:registry=${address} --${address.slice("http:".length)}:_authToken=rehearsal`;
  return JSON.parse(run(`npm publish --json --ignore-scripts ${target} ${workspaces.join(" ")}`, root));
}
