import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Plugin } from "@selinf/core";
import { entryOf } from "../src/catalogue.js";

// Lists the methods of each plugin in package.json's "catalogue", so that an app can name them all and load only one.
const manifest: { catalogue: string[] } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
const entries: string[] = [];
for (const name of manifest.catalogue) {
  const source = new URL(`../../../packages/${name.split("/")[1]}/src/index.ts`, import.meta.url);
  const { plugin }: { plugin: Plugin } = await import(source.href);
  const { methods } = entryOf(plugin);
  entries.push(`  { name: "${name}", load: () => import("${name}"), methods: ${JSON.stringify(methods)} },`);
}
mkdirSync(new URL("../src/generated", import.meta.url), { recursive: true });
writeFileSync(
  new URL("../src/generated/catalogue.ts", import.meta.url),
  `import type { CatalogueEntry } from "../catalogue.js";\n\nexport const catalogue: CatalogueEntry[] = [\n${entries.join("\n")}\n];\n`,
);
