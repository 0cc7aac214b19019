import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { catalogue, exampleTexts, prepareAnalysis } from "@selinf/common";
import { createMethod } from "@selinf/core";
import { readTable } from "@selinf/tables";
import { checkMethod } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { analyseFlags } from "../apps/cli/src/commands/analyse.js";
import { batchFlags } from "../apps/cli/src/commands/batch.js";
import { datasetPath } from "./support/data.js";
import { findPlugins, manifestOf } from "./support/declarations.js";
import { root } from "./support/markdown.js";

const plugins = await findPlugins();

it("offers every plugin in the command and the demo", () => {
  const names = plugins.map(({ name }) => name).sort();
  expect(catalogue.map(({ name }) => name).sort()).toEqual(names);
  expect(Object.keys(manifestOf("apps/cli").dependencies)).toEqual(expect.arrayContaining(names));
});

describe.each(
  plugins.flatMap(({ methods, exports }) => methods.map((declaration) => [declaration.id, declaration, exports])),
)("%s", (id, declaration, exports) => {
  const factory = id.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

  it("passes checkMethod on its example", async () => {
    const table = await readTable(readFileSync(datasetPath(declaration.example.dataset)));
    const { data, options, run } = await prepareAnalysis(declaration, table, exampleTexts(declaration));
    const result = checkMethod(createMethod(declaration, options), data, run);
    expect(result.method).toBe(factory);
    expect(result.effects.length).toBeGreaterThan(0);
  });

  it("is exported under its name, with a page, a citation and a study", () => {
    expect(exports[factory]).toBe(declaration.create);
    expect(existsSync(join(root, "docs/methods", `${id}.md`))).toBe(true);
    expect(declaration.citation).toMatch(/\w/);
    expect(readFileSync(join(root, "docs/validation.md"), "utf8")).toMatch(new RegExp(`^## .*\\b${factory}\\b`, "m"));
  });

  it("has no two options that share a flag, and describes each", () => {
    const flags = analyseFlags(declaration);
    if ([declaration.data].flat().includes("regression")) batchFlags(declaration);
    const unexplained = flags.filter(({ section, spec }) => section === "options" && spec.description.length < 10);
    expect(unexplained).toEqual([]);
  });
});
