import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { expect, it } from "vitest";
import { analyseCase } from "../../../test/support/cases.js";
import { expectClose } from "../../../test/support/expect.js";
import { variationalIntervals } from "../src/index.js";

const random = createRandom(1);
const x = gaussianDesign(random, { rows: 80, columns: 5, correlation: 0.3 });
const data = { x, y: linearResponse(random, x, [1.5, -1, 0, 0.4]).y };
const run = (given, options = {}) => infer(given, variationalIntervals(options));
const intervals = ({ effects }) => effects.map(({ interval }) => interval);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const plus = (values) => ({ ...data, x: x.map((row) => [...row, ...values(row)]) });
const CLOSE = { relative: 1e-7, absolute: 1e-9 };

it("warns that units decided a zero, with a remedy that works", async () => {
  const { warnings } = await analyseCase("variational-intervals", "units", { response: ["y"] });
  expect(warnings).toEqual([{ code: "unequalUnits", message: expect.stringMatching(/units.*"ratio".*standardize/) }]);
  const scaled = await analyseCase("variational-intervals", "units", { response: ["y"], standardize: ["true"] });
  expect(scaled.warnings).toEqual([]);
  expect(scaled.effects[0].interval[0]).toBeGreaterThan(0);
});

it("does not warn of units that the penalty allows for, or that do not matter", () => {
  const small = { ...data, x: x.map((row) => row.with(0, row[0] / 100)) };
  expect(codes(run(small))).toEqual(["unequalUnits"]);
  for (const options of [{ penaltyFactor: [0.01, 1, 1, 1, 1] }, { force: [0] }, { target: "true" }])
    expect(codes(run(small, options))).toEqual([]);
});

it("puts what the options always imply in the guarantee", () => {
  for (const [options, assumption] of [
    [{}, /lambda.*from the data/],
    [{ lambda: 0.2, standardize: true }, /scales.*from the data/],
    [{ target: "true", nodewiseLambda: 0.1 }, /nodewise/],
  ]) {
    const { warnings, guarantee } = run(data, options);
    expect([warnings, guarantee.accuracy]).toEqual([[], "heuristic"]);
    expect(guarantee.assumptions.join()).toMatch(assumption);
  }
});

it.each([{}, { limits: "bonferroni" }, { limits: "simultaneous" }, { penalty: "mcp" }])(
  "leaves out constants and twins, with %j",
  (options) => {
    const result = run(
      plus((row) => [7, 2 - row[0]]),
      options,
    );
    expectClose(intervals(result).slice(0, 5), intervals(run(data, options)), CLOSE);
    expect(result.effects[6]).toEqual({ name: "x6", index: 6 });
    expect(codes(result).slice(0, 2)).toEqual(["constantColumn", "duplicateColumns"]);
  },
);

it("keeps a forced twin, and both twins under a ridge", () => {
  const twins = plus((row) => [row[0]]);
  expectClose(
    intervals(run(twins, { force: [5], lambda: 0.2 }))[5],
    intervals(run(data, { force: [0], lambda: 0.2 }))[0],
    CLOSE,
  );
  const shared = intervals(run(twins, { ridge: 0.1 }));
  expectClose(shared[5], shared[0], CLOSE);
});

it.each([{}, { nodewiseLambda: 0.1 }])("gives no regression coefficient to a dependent set, with %j", (options) => {
  const result = run(
    plus((row) => [row[1] + row[2]]),
    { target: "true", ...options },
  );
  expect(intervals(result).map(Boolean)).toEqual([true, false, false, true, true, false]);
  expect(result.warnings).toEqual([{ code: "notIdentified", message: expect.stringContaining('"x1", "x2" and "x5"') }]);
});

it("gives the columns outside a dependent set their least-squares numbers", () => {
  const outside = (given) => [0, 3, 4].map((j) => intervals(run(given, { target: "true" }))[j]);
  expectClose(outside(plus((row) => [row[1] + row[2]])), outside(data), CLOSE);
});

it("warns of a yes/no response", () =>
  expect(codes(run({ x, y: data.y.map((value) => Number(value > 0)) }))).toEqual(["discreteResponse"]));
