import { expect, it } from "vitest";
import { workingFolder } from "./support.js";

const { selinf } = workingFolder();

it("lists the few common flags first, and describes words and switches in sentences", () => {
  const [, , common, ...rest] = selinf("lasso --help").stdout.split("\n\n");
  expect(common).toMatch(/^Most used:\n {2}--response .*--lambda <number\|cv> .*--report /s);
  expect(common.match(/^ {2}--/gm).length).toBeLessThanOrEqual(10);
  expect(common.replace(/\s+/g, " ")).toContain("Give a number, or choose fullT, full,");
  expect(rest.join(" ").replace(/\s+/g, " ")).toContain(
    "Fit an unpenalised intercept. On unless you give --no-intercept.",
  );
});

it("gives a stand-in the usual columns of the data that it stands for", () => {
  const { effects, sample } = JSON.parse(selinf("lasso --example birthwt_simulated --format json").stdout);
  expect(sample.response).toBe("bwt");
  // The simulation's four true effects.
  expect(effects.map(({ name }) => name.match(/^[a-z]+/)[0])).toEqual(
    expect.arrayContaining(["lwt", "smoke", "ht", "ui"]),
  );
});
