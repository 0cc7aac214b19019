import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Plugin } from "@selinf/core";

// Lists the methods of every plugin that this package depends on, so that an app can name them all and load only one.
const manifest: { dependencies: Record<string, string> } = JSON.parse(
  readFileSync(new URL("../package.json", import.meta.url), "utf8"),
);
const entries: string[] = [];
for (const name of Object.keys(manifest.dependencies)) {
  const source = new URL(`../../../packages/${name.split("/")[1]}/src/index.ts`, import.meta.url);
  const { plugin }: { plugin?: Plugin } = existsSync(source) ? await import(source.href) : {};
  if (!plugin) continue;
  const methods = plugin.methods.map(({ id, summary, data }) => ({ id, summary, shapes: [data].flat() }));
  entries.push(`  { name: "${name}", load: () => import("${name}"), methods: ${JSON.stringify(methods)} },`);
}
mkdirSync(new URL("../src/generated", import.meta.url), { recursive: true });
writeFileSync(
  new URL("../src/generated/catalogue.ts", import.meta.url),
  `import type { CatalogueEntry } from "../catalogue.js";\n\nexport const catalogue: CatalogueEntry[] = [\n${entries.join("\n")}\n];\n`,
);
