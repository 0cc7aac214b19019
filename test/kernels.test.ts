// The plain, SIMD and fused kernels give the same analysis. Node 20 has relaxed SIMD behind a flag, so a process of its own runs them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { exampleTexts, prepareAnalysis } from "@selinf/common";
import { createRandom } from "@selinf/numerics";
import { readTable } from "@selinf/tables";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { beforeAll, expect, it } from "vitest";
import { datasetPath } from "./support/data.js";
import { findPlugins } from "./support/declarations.js";
import { expectClose } from "./support/expect.js";
import { root } from "./support/markdown.js";

const PROGRAM = `
  import { readFileSync } from "node:fs";
  import { deserialize, serialize } from "node:v8";
  import { createMethod, infer } from "@selinf/core";
  import { fusesProducts, withKernels } from "@selinf/numerics";
  const found = { fused: fusesProducts() };
  for (const { title, plugin, id, data, options, run } of deserialize(readFileSync(0))) {
    const declaration = (await import(plugin)).plugin.methods.find((method) => method.id === id);
    found[title] = ["plain", "simd", "fused"].map((kind) =>
      withKernels(kind, () => infer(data, createMethod(declaration, options), run).effects),
    );
  }
  process.stdout.write(serialize(found));`;

function simulated(rows, columns) {
  const random = createRandom(5);
  const x = gaussianDesign(random, { rows, columns, correlation: 0.5 });
  return { x, y: linearResponse(random, x, [1, 0, -1, 0, 0.5]).y };
}

const examples = (await findPlugins()).flatMap(({ name, methods }) =>
  methods.map(async (declaration) => {
    const table = await readTable(readFileSync(datasetPath(declaration.example.dataset)));
    const { data, options, run } = await prepareAnalysis(declaration, table, exampleTexts(declaration));
    return { title: `the example of ${declaration.id}`, plugin: name, id: declaration.id, data, options, run };
  }),
);
const larger = [
  ["polyhedral", "lasso", 300, 140, {}],
  ["polyhedral", "lasso", 40, 300, { lambda: "cv", sigma: 1 }],
  ["polyhedral", "lasso", 60, 200, { lambda: "cv", selectionShare: 0.75 }],
  ["polyhedral", "forward-stepwise", 200, 100, { steps: 8 }],
  ["debiased", "debiased-lasso", 24, 320, {}],
].map(([folder, id, rows, columns, options]) => ({
  title: `${id} at ${rows} × ${columns} with ${JSON.stringify(options)}`,
  plugin: `@selinf/${folder}`,
  id,
  data: simulated(rows, columns),
  options,
}));
const analyses = [...(await Promise.all(examples)), ...larger];

let found: Record<string, unknown>;
beforeAll(() => {
  const flags = process.versions.node.startsWith("20.") ? ["--experimental-wasm-relaxed-simd"] : [];
  const options = { cwd: root, input: serialize(analyses), maxBuffer: 1e8 };
  found = deserialize(execFileSync(process.execPath, [...flags, "--input-type=module", "--eval", PROGRAM], options));
});

it("has the fused kernel to compare", () => expect(found.fused).toBe(true));

it.each(analyses.map(({ title }) => title))("gives the same variables and p-values for %s", (title) => {
  const [plain, ...others] = found[title];
  const pValues = (effects) => effects.map(({ pValue = -1 }) => pValue);
  expect(plain.length).toBeGreaterThan(0);
  for (const effects of others) {
    expect(effects.map(({ name }) => name)).toEqual(plain.map(({ name }) => name));
    expectClose(pValues(effects), pValues(plain), { absolute: 1e-9 });
  }
});
