import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { root } from "../support/markdown.js";
import { outsideFolder, run } from "./consumer.js";

const folder = outsideFolder();

it("installs the last commit from a git URL, as a working command", () => {
  writeFileSync(join(folder, "package.json"), "{}");
  run(`npm install --prefer-offline --no-audit --no-fund "git+${pathToFileURL(root)}"`, folder);
  const selinf = (words: string) => run(`node_modules/.bin/selinf ${words}`, folder);
  expect(selinf("lasso --example diabetes --plot figure.svg")).toMatch(/^bmi +5\.6431/m);
  selinf("batch lasso --example diabetes --responses y --output out.jsonl");
  expect(JSON.parse(readFileSync(join(folder, "out.jsonl"), "utf8")).result.effects).toHaveLength(5);
}, 1_200_000);
