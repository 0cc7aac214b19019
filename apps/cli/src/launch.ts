import { join } from "node:path";
import { loadCached } from "./code-cache.js";
import type { run } from "./run.js";

/** Plugins and threads import the installed packages, so the command must then use those, not the bundle's copies. */
function needsInstalledPackages(argv: string[]): boolean {
  return argv.some((word) => /^(--plugin(=|$)|batch$|worker$)/.test(word));
}

async function launch(argv: string[]): Promise<number> {
  if (needsInstalledPackages(argv)) return (await import("./run.js")).run(argv);
  // Each method runs other functions, so each has a cache of its own.
  const name = /^[a-z][a-z-]*$/.test(argv[0] ?? "") ? argv[0] : "help";
  const bundle = loadCached<{ run: typeof run }>(join(__dirname, "bundle.cjs"), join(__dirname, "../.cache"), name);
  const code = await bundle.exports.run(argv);
  // A run that ended early has compiled too little to be worth keeping.
  if (code === 0 && (name === "help" || !argv.some((word) => word === "--help" || word === "-h"))) bundle.keep();
  return code;
}

launch(process.argv.slice(2)).then((code): void => {
  process.exitCode = code;
});
