import { spawn } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

export const root: string = fileURLToPath(new URL("..", import.meta.url));

/** One benchmark or study, ready to run in a process of its own. */
export interface Entry {
  suite: string;
  name: string;
  bundle: string;
  /** The checkout whose packages it runs. */
  checkout: string;
}

/** Bundles a suite from source with its app's `worker.ts`, as the packages' own build would, so no build is needed. */
async function bundleSuite(app: string, suite: string, checkout = root, suitesFrom = checkout): Promise<string> {
  const outfile = join(
    checkout,
    "node_modules/.cache/selinf",
    `${app}-${suite}${suitesFrom === checkout ? "" : "-guest"}.mjs`,
  );
  await build({
    stdin: {
      contents: `export * as suite from "./suites/${suite}.ts"; export { runEntry } from "./worker.ts";`,
      resolveDir: join(suitesFrom, "apps", app, "src"),
    },
    tsconfig: join(checkout, "tsconfig.json"),
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    outfile,
    logLevel: suitesFrom === checkout ? "warning" : "silent",
  });
  return pathToFileURL(outfile).href;
}

async function namesIn(bundle: string, listName: string): Promise<string[]> {
  return ((await import(bundle)).suite[listName] as { name: string }[]).map(({ name }) => name);
}

/**
 * The same entry on the packages of another installed checkout: that checkout's own, or else this one's. Undefined if
 * it needs something that those packages lack.
 */
export async function entryIn(
  checkout: string,
  app: string,
  listName: string,
  entry: Entry,
): Promise<Entry | undefined> {
  if (!existsSync(join(checkout, "node_modules"))) stop(`${checkout} is not a checkout in which \`npm ci\` has run.`);
  for (const suitesFrom of [checkout, root]) {
    if (!existsSync(join(suitesFrom, "apps", app, "src/suites", `${entry.suite}.ts`))) continue;
    const bundle = await bundleSuite(app, entry.suite, checkout, suitesFrom).catch(() => undefined);
    if (bundle && (await namesIn(bundle, listName)).includes(entry.name)) return { ...entry, bundle, checkout };
  }
  return undefined;
}

/** The entries that the patterns name ("suite" or "suite/entry"), or all. A suite exports them as the list `listName`. */
export async function findEntries(app: string, listName: string, patterns: string[]): Promise<Entry[]> {
  const suites = readdirSync(join(root, "apps", app, "src/suites"))
    .filter((file) => file.endsWith(".ts"))
    .map((file) => basename(file, ".ts"));
  const entries: Entry[] = [];
  for (const pattern of patterns.length > 0 ? patterns : suites) {
    const [suite, wanted] = pattern.split("/");
    if (!suites.includes(suite)) stop(`There is no suite "${suite}". The suites are: ${suites.join(", ")}.`);
    const bundle = await bundleSuite(app, suite);
    const names = await namesIn(bundle, listName);
    if (wanted && !names.includes(wanted)) stop(`"${suite}" has no entry "${wanted}". It has: ${names.join(", ")}.`);
    entries.push(...(wanted ? [wanted] : names).map((name) => ({ suite, name, bundle, checkout: root })));
  }
  return entries;
}

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

/** Runs one entry in a fresh process, so that its time and memory are its own, and returns what its worker reports. */
export function runIsolated<Report>({ suite, name, bundle, checkout }: Entry): Promise<Report> {
  const program = `
    const { suite, runEntry } = await import(${JSON.stringify(bundle)});
    process.send(await runEntry(suite, ${JSON.stringify(name)}), () => process.exit());`;
  const child = spawn(process.execPath, ["--expose-gc", "--input-type=module", "--eval", program], {
    cwd: checkout,
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    serialization: "advanced",
  });
  return new Promise((resolve, reject) => {
    child.once("message", (report) => resolve(report as Report));
    child.once("close", (code) => reject(new Error(`${suite}/${name} ended with code ${code} and no report.`)));
  });
}
