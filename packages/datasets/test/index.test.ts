import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { datasets } from "../src/index.js";

test("every data file is listed, and credited in the README", () => {
  const files = readdirSync(new URL("../data", import.meta.url)).filter((file) => file.endsWith(".csv"));
  expect(datasets.map(({ file }) => file).sort()).toEqual(files.sort());
  const readme = readFileSync(new URL("../README.md", import.meta.url), "utf8");
  for (const { name } of datasets) expect(readme).toContain(`## ${name}\n`);
});
