import { readFileSync } from "node:fs";
import { describeRow } from "@selinf/core";
import { plugin as polyhedral } from "@selinf/polyhedral";
import { plugin as stepDown } from "@selinf/step-down";
import { readTable, toData } from "@selinf/tables";
import { expect, test } from "vitest";
import { prepareAnalysis, runAnalysis } from "../../common/src/analyse.js";

const fixture = (name) => readFileSync(new URL(`../../../test/fixtures/methods/${name}.csv`, import.meta.url), "utf8");
const declared = (id) => [...polyhedral.methods, ...stepDown.methods].find((method) => method.id === id);

async function analyse(declaration, text, flags) {
  const texts = Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, [value]]));
  return runAnalysis(await prepareAnalysis(declaration, await readTable(text), texts));
}

test("a factor's name and a pattern are forced in survival data", async () => {
  const forcing = (force) =>
    analyse(declared("cox-lasso"), fixture("factor-name-survival"), { time: "time", status: "status", force });
  expect(await forcing("arm")).toEqual(await forcing("arm: high,arm: low"));
  expect(await forcing("x*")).toEqual(await forcing("x1,x2,x3"));
});

test("outcomes take a pattern, and covariates a factor", async () => {
  const rows = Array.from({ length: 36 }, (_, i) => {
    const site = i % 3;
    return [(i % 2) * 3 + Math.sin(i) + site, Math.cos(i * i), i % 2, "abc"[site], +(site === 1), +(site === 2)];
  });
  const text = ["y1,y2,treated,site,b,c", ...rows].join("\n");
  const run = (outcomes, covariates) =>
    analyse(declared("multiple-test"), text, { outcomes, covariates, treatment: "treated" });
  const { effects } = await run("y*", "site");
  expect(effects.map(({ name }) => name)).toContain("y1");
  expect(effects).toEqual((await run("y1,y2", "b,c")).effects);
});

test("an error gives the file's row after rows were dropped", async () => {
  await expect(analyse(declared("logistic-lasso"), fixture("row-number"), { response: "y" })).rejects.toThrow(
    /at row 21, but/,
  );
});

test("so does a warning, past blank lines", async () => {
  const warnings = [{ code: "odd", message: `Look at ${describeRow(1)}.` }];
  const create = () => ({ name: "own", run: () => ({ warnings }) });
  const declaration = { id: "own", data: "regression", options: {}, create };
  const result = await analyse(declaration, "y,x\n1,2\n2,NA\n\n3,5\n4,1\n", { response: "y" });
  expect(result.warnings.at(-1).message).toBe("Look at row 5.");
});

test("units from a row of counts all have that row's number", async () => {
  const table = await readTable("stage,arm,events,units\n1,a,1,2\n1,b,0,3\n");
  expect([...toData(table, "trial", {}).rowNumbers]).toEqual([2, 2, 3, 3, 3]);
});
