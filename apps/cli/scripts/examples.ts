import { readFileSync } from "node:fs";
import { shipped } from "@selinf/datasets";

const texts: string[][] = shipped.map(({ name, file }) => [
  name,
  readFileSync(`../../packages/datasets/data/${file}`, "utf8"),
]);

/** The `define` that inlines the text of each shipped example. */
export const inlinedExamples: Record<string, string> = { BUNDLED_EXAMPLES: JSON.stringify(Object.fromEntries(texts)) };
