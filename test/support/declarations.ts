import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./markdown.js";

export const manifestOf = (folder: string) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

/** The folders in packages/ that are published. */
export const libraries = readdirSync(join(root, "packages")).filter((name) => !manifestOf(`packages/${name}`).private);

/** Every package that exports `plugin`, found by looking, so that none can be left out. */
export async function findPlugins() {
  const modules = await Promise.all(libraries.map((name) => import(join(root, "packages", name, "src/index.ts"))));
  return libraries.flatMap((folder, i) =>
    modules[i].plugin ? [{ folder, exports: modules[i], ...modules[i].plugin }] : [],
  );
}
