import { readFileSync } from "node:fs";
import { plugin as polyhedral } from "@selinf/polyhedral";
import { plugin as stepDown } from "@selinf/step-down";
import { readTable } from "@selinf/tables";
import { plugin as tune } from "@selinf/tune";
import { expect, test } from "vitest";
import { prepareAnalysis, runAnalysis } from "../../common/src/analyse.js";
import { inFlagTerms, methodFlags } from "../../common/src/flags.js";
import { parseSection } from "../../common/src/parse-flags.js";

const file = (name) => readFileSync(new URL(`../../../test/fixtures/files/${name}`, import.meta.url));

/** What the command does with a file and its flags. */
async function run(id, name, given) {
  const declaration = [polyhedral, stepDown, tune].flatMap(({ methods }) => methods).find((method) => method.id === id);
  const flags = methodFlags(declaration);
  const texts = Object.fromEntries(Object.entries(given).map(([flag, value]) => [flag, [String(value)]]));
  try {
    const table = await readTable(file(name), await parseSection(flags, "read", texts));
    const analysis = await prepareAnalysis(declaration, table, texts, async (path) => file(path));
    const result = runAnalysis(analysis);
    const said = result.warnings.map(({ message }) => inFlagTerms(message, flags)).join("\n");
    return { ...result, data: analysis.data, said, names: result.effects.map((effect) => effect.name) };
  } catch (error) {
    throw new Error(inFlagTerms(error.message, flags));
  }
}
const lasso = (name, flags = {}) => run("lasso", name, { response: "y", ...flags });
const tests = (name, flags = {}) => run("multiple-test", name, flags);
const series = (name, labels) => run("tune", name, { values: "level", window: 10, labels });

test.each([
  ["clean.csv", {}, /^$/],
  ["footer-total-n.csv", { exclude: "mouse" }, /Skipped 2 rows.*--keep-footer/],
  ["ditto-marks.tsv", { exclude: "note", quotes: false }, /tab/],
  ["hidden-sheet.xlsx", {}, /"old" \(hidden\).*--sheet/],
  ["side-note.xlsx", {}, /remarks.*--predictors/],
  ["chartsheet-last.xlsx", {}, /^$/],
  ["readme-first.xlsx", {}, /Read sheet "data"/],
  ["far-format-refused.xlsx", {}, /^$/],
  ["wrapped-header.xlsx", { response: "Glucose (mmol/L)" }, /^$/],
  ["numpy-header.txt", {}, /space/],
  ["orient-index-regression.json", {}, /^$/],
  ["genes-in-rows.csv", { transpose: true }, /Transposed/],
  ["footnote.csv", {}, /1 row of notes/],
  ["units-row.csv", {}, /1 row of units/],
  ["one-csv.zip", {}, /^$/],
])("%s gives the clean result", async (name, flags, note) => {
  const { effects, said, sample } = await lasso(name, flags);
  expect(effects.map(({ estimate, pValue }) => [estimate.toFixed(2), pValue.toExponential(1)])).toEqual([
    ["2.15", "1.7e-16"],
  ]);
  expect(sample).toMatchObject({ rows: 40, columns: 3, dropped: 0 });
  expect(said).toMatch(note);
});

test.each([
  ["late-decimal.csv.gz", /row 45002.*--decimal/],
  ["ditto-marks.tsv", /Row 7 .*--no-quotes/],
  ["formula-uncached.xlsx", /no saved value.*save it again/],
  ["genes-in-rows.csv", /"y" names a row.*--transpose/],
])("%s is refused with its cause", (name, cause) => expect(lasso(name)).rejects.toThrow(cause));

test.each([
  ["id-subject.csv", {}, /"subject" looks like an identifier.*--exclude/],
  ["level-null.csv", { factors: "GSTM1" }, /"null" is a level of "GSTM1", --not-missing/],
  ["xlsx-duration.xlsx", {}, /"duration" as numbers of days/],
  ["percent.csv", {}, /"49.6%" is 49.6/],
  ["backtick-name.csv", {}, /"`lambda`"/],
  ["missing-codes.csv", { missing: "-999,-99,-9" }, /No cell holds the --missing code "-9"\.\nDropped 3 of 40/],
])("%s gets its note, once", async (name, flags, note) => {
  expect((await lasso(name, flags)).said.match(new RegExp(note, "g"))).toHaveLength(1);
});

test("codes, levels and marks", async () => {
  expect((await lasso("missing-codes.csv", { missing: "-999,-99" })).effects[0].estimate).toBeCloseTo(2, 2);
  expect((await lasso("late-decimal.csv.gz", { decimal: "comma" })).effects[0].estimate).toBeCloseTo(8.03, 2);
  expect((await lasso("level-null.csv", { "not-missing": "null" })).sample.rows).toBe(40);
  const { data } = await lasso("codes-decimal.csv", { factors: "batch", reference: "batch=1.10" });
  expect(data.names.slice(3)).toEqual(["batch: 1.1", "batch: 1.2", "batch: 1.20"]);
  const merged = await lasso("merged-multiindex.xlsx");
  expect([merged.sample.rows, merged.data.names.filter((name) => name.startsWith("site")).length]).toEqual([40, 3]);
}, 60_000);

test("series keep their order and their labels", async () => {
  const sorted = await series("order-sorted.json", "date");
  expect(sorted.effects).toEqual((await series("order-sorted.csv", "date")).effects);
  expect([sorted.names[0], sorted.effects[0].estimate.toFixed(2)]).toEqual(["after 2021-01-20", "4.56"]);
  expect((await series("series-newest-first.csv", "date")).said).toMatch(/run backwards.*sign/);
  expect((await series("codes-month-labels.csv", "month")).names).toContain("after 2020.10");
  expect((await run("tune", "total-by-chance.csv", { window: 5 })).sample.rows).toBe(23);
}, 60_000);

test("tables of estimates", async () => {
  for (const covariance of ["cov-same-order.csv", "cov-other-order.csv"]) {
    expect((await tests("cov-est.csv", { covariance })).names.sort()).toEqual(["age", "bmi"]);
  }
  await expect(tests("total-is-data-scale.csv", { covariance: "cov-other-order.csv" })).rejects.toThrow(/same names/);
  const side = await tests("cov-est.csv", { covariance: "side-cov-decimal.csv", decimal: "comma" });
  expect([[...side.data.estimates], side.data.covariance.map((row, i) => row[i])]).toEqual([
    [0.3, 2.5, 9],
    [1.25, 1.125, 2.5],
  ]);
  expect((await tests("total-is-data-scale.csv")).said).toContain("--keep-footer");
  expect((await tests("total-is-data-scale.csv", { "keep-footer": true })).names).toEqual(["Total"]);
  expect((await tests("index-lost-columns.json")).names.sort()).toEqual(["BRCA1", "EGFR"]);
  for (const [name, flags, note] of [
    ["pvalues-as-z.csv", {}, /unsigned/],
    ["odds-ratios.csv", { estimate: "OR", "standard-error": "SE" }, /logarithms.*--estimate-scale difference/],
    ["unrecognised-se.csv", { estimate: "log2FoldChange" }, /"lfcSE"/],
  ]) {
    expect(await tests(name, flags)).toMatchObject({ names: ["g1", "g2", "g3"], said: expect.stringMatching(note) });
  }
});
