import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { checkSelector } from "@selinf/testkit";
import { afterAll, expect, test } from "vitest";
import { simulatedData } from "../packages/testkit/src/simulated-data.js";
import { codeBlocks, root } from "./support/markdown.js";

mkdirSync(join(root, ".scratch"), { recursive: true });
const scratch = mkdtempSync(join(root, ".scratch/recipes-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const recipes = codeBlocks("docs/selector-recipes.md").map(({ code }) => ({
  code,
  name: code.match(/traced.*?\("(.*?)"/)[1],
}));

test("there are five recipes", () => expect(recipes).toHaveLength(5));

test.each(recipes)(
  "$name is short, passes every check and raises no alarm",
  { timeout: 120_000 },
  async ({ code, name }) => {
    expect(code.trim().split("\n").length).toBeLessThanOrEqual(20);
    const file = join(scratch, `${name.replace(/\W/g, "-")}.ts`);
    writeFileSync(file, code);
    const { method } = await import(file);
    const size = code.includes("Series")
      ? { shape: "series", rows: 16 }
      : { rows: name === "best split" ? 14 : 40, columns: 4 };
    const checks = checkSelector(method, { ...size, runs: 200, print: () => {} });
    expect(checks.map((check) => check.name)).toEqual(expect.arrayContaining(["regions", "calibration"]));
    const random = createRandom(2);
    for (let run = 0; run < 40; run++) {
      const { warnings, guarantee } = infer(simulatedData(random, size, run % 2 === 0).data, method);
      expect(warnings).toEqual([]);
      expect(guarantee.accuracy).toBe("exact");
    }
  },
);
