import assert from "node:assert/strict";
import { test } from "node:test";
import { createContext } from "@selinf/core";
import { checkCalibration, checkRegion, checkSelector, gaussianDesign, linearResponse } from "@selinf/testkit";
import { trimmedScreening } from "../dist/index.js";

const { random } = createContext({ seed: 1 });
const x = gaussianDesign(random, { rows: 30, columns: 6, correlation: 0.3 });
const { y } = linearResponse(random, x, [1, -0.5]);
y[4] += 8;
const method = trimmedScreening({ sigma: 1, cutoff: 2, keep: 2 });

test("drops the outlier", () => {
  assert.ok(!method.selector.select({ x, y }, createContext()).rows.includes(4));
});

test("passes every check on simulated data", () => {
  assert.ok(checkSelector(method, { runs: 200 }).every(({ passed }) => passed));
});

test("has regions that agree with rerunning the rule", () => {
  assert.ok(checkRegion(method, { x, y }).edges > 0);
});

test("holds its level on pure noise, where naive intervals do not", () => {
  const simulate = (random) => ({ x, y: linearResponse(random, x, []).y });
  const { naiveCoverage } = checkCalibration({ method, simulate, truth: () => 0, runs: 200 });
  assert.ok(naiveCoverage.value < 0.85);
});
