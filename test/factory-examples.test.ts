// The @example of each factory, which editors and the API pages show, runs on the data of the method's own example.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { infer } from "@selinf/core";
import { readTable } from "@selinf/tables";
import { transformSync } from "esbuild";
import { describe, expect, it } from "vitest";
import { exampleTexts, prepareAnalysis } from "../apps/common/src/index.js";
import { datasetPath, diabetes } from "./support/data.js";
import { findPlugins } from "./support/declarations.js";
import { root } from "./support/markdown.js";

/** The variables of the examples that are not simply fields of those data. */
const VARIABLES = {
  debiasedGlm: ({ y }) => ({ y: Array.from(y, (count) => Number(count > 0)) }),
  doublyDebiased: ({ names }) => ({ names: names.map((_, j) => `gene${j}`) }),
  falseNegativeControl: ({ estimates, standardErrors }) => ({
    ...diabetes(),
    z: estimates.map((estimate, i) => estimate / standardErrors[i]),
  }),
  groupStepwise: () => ({ x: diabetes().x.map((row) => row.slice(0, 4)), y: diabetes().y }),
  poissonLasso: ({ offset }) => ({ years: offset.map(Math.exp) }),
  shrinkTable: ({ values, row, column }) => ({ scores: values, student: row, examiner: column }),
  tune: ({ values, labels }) => ({ flow: values, year: labels }),
};

function exampleOf(folder: string, factory: string) {
  const source = join(root, "packages", folder, "src");
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const text = files.map((file) => readFileSync(join(source, file), "utf8")).join("");
  const above = text.slice(0, text.search(new RegExp(`^export function ${factory}\\b`, "m")));
  const comment = above.slice(above.lastIndexOf("/**")).replace(/^ \* ?/gm, "");
  return /@example\s+```ts\n([\s\S]*?)```/.exec(comment)[1];
}

describe.each(await findPlugins())("$name", ({ folder, methods }) => {
  it.each(methods)("runs the example in the comment of $id", async (declaration) => {
    const { name } = declaration.create;
    const table = await readTable(readFileSync(datasetPath(declaration.example.dataset)));
    const { data } = await prepareAnalysis(declaration, table, exampleTexts(declaration));
    const results = [];
    const recording = (...given) => results[results.push(infer(...given)) - 1];
    const scope = { ...data, ...VARIABLES[name]?.(data), infer: recording, [name]: declaration.create };
    const { code } = transformSync(exampleOf(folder, name), { loader: "ts" });
    new Function(...Object.keys(scope), `{${code}}`)(...Object.values(scope));

    expect([...new Set(results.map(({ method }) => method))]).toEqual([name]);
    for (const { effects, warnings } of results) {
      expect(effects.length).toBeGreaterThan(0);
      expect(warnings.filter(({ code }) => code === "unusedOption")).toEqual([]);
    }
  });
});
