// The samples in formats/ are never edited: every later release must open them, whole.
import { readFileSync } from "node:fs";
import { readBatchOutput } from "@selinf/batch";
import { formatResult, resultFromJson, resultToJson } from "@selinf/core";
import { renderReport } from "@selinf/plot";
import { designFromJson } from "@selinf/randomization";
import { expect, it } from "vitest";

const sample = (name: string) => readFileSync(new URL(`formats/${name}`, import.meta.url), "utf8");

it.each([
  ["result-1.json", /race: white +389\.69/],
  ["result-1-series.json", /after 1898 +-313\.40/],
])("opens %s whole, and prints and draws it", async (name, row) => {
  const result = resultFromJson(sample(name));
  expect(JSON.parse(resultToJson(result))).toEqual(JSON.parse(sample(name)));
  expect(formatResult(result)).toMatch(row);
  expect(await renderReport(result)).toContain("<svg");
});

it("reads the infinities of a stored result as numbers", () => {
  expect(resultFromJson(sample("result-1.json")).effects.flatMap(({ region }) => region.flat())).toContain(Infinity);
});

it("opens batch output whole", () => {
  const [good, bad] = sample("batch-1.jsonl")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const [first, second] = readBatchOutput(sample("batch-1.jsonl"));
  expect([first.id, JSON.parse(resultToJson(first.result))]).toEqual(["y", good.result]);
  expect(second).toEqual({ id: "z", error: bad.error });
});

it.each([
  ["result-1.json", resultFromJson],
  ["batch-1.jsonl", readBatchOutput],
  ["design-1.json", designFromJson],
])("says to upgrade for a newer form of %s", (name, open) => {
  expect(() => open(sample(name).replace(/("formatVersion": ?)1/, (_, key) => `${key}99`))).toThrow(
    /version 99.*Upgrade/,
  );
});
