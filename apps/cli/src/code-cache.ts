import { accessSync, constants, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** A bundle that has been loaded. */
export interface Loaded<Exports> {
  exports: Exports;
  /** Stores all that V8 has compiled of it by now, unless it came from a cache. */
  keep(): void;
}

/** What the bundle's text evaluates to. A script cannot `import()` for itself, so it is handed a function that does. */
type Wrapper = (module: object, load: typeof require, path: string, importInstalled: (name: string) => unknown) => void;

function readCache(path: string, stamp: string): Buffer | undefined {
  try {
    const stored = readFileSync(path);
    return stored.toString("latin1", 0, stamp.length) === stamp ? stored.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(folder: string, path: string, stamp: string, script: Script): void {
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch {
    // A read-only install compiles afresh each time.
    return;
  }
  try {
    // Renamed into place, so that a run beside this one never reads half of it.
    writeFileSync(draft, Buffer.concat([Buffer.from(stamp), script.createCachedData()]), { flush: true });
    renameSync(draft, path);
  } catch {
    rmSync(draft, { force: true });
  }
}

/**
 * Loads the bundle that scripts/bundle.ts writes, with the bytecode that an earlier run left in `folder` under `name`.
 * Bytecode is run unchecked, so the folder must be as private as the bundle's own. Node's own compile cache needs Node 22.
 */
export function loadCached<Exports>(file: string, folder: string, name: string): Loaded<Exports> {
  const source = readFileSync(file, "latin1");
  // V8 compares only the length of the source. The first line holds its hash.
  const stamp = source.slice(0, source.indexOf("\n") + 1);
  const path = join(folder, `${name}-${process.version}-${process.arch}`);
  const cachedData = readCache(path, stamp);
  const script = new Script(source, { filename: file, cachedData });
  const loaded = { exports: {} as Exports };
  (script.runInThisContext() as Wrapper)(loaded, require, file, (specifier) => import(specifier));
  return {
    exports: loaded.exports,
    keep(): void {
      if (!cachedData || script.cachedDataRejected) writeCache(folder, path, stamp, script);
    },
  };
}
