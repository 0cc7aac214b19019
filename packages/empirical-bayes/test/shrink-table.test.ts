import { infer } from "@selinf/core";
import { createRandom, mean } from "@selinf/numerics";
import { checkMethod } from "@selinf/testkit";
import { describe, expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { shrinkTable } from "../src/index.js";
import { shrinkTableOptions } from "../src/table/options.js";

const cases = readFixture(new URL("./fixtures/shrinkage-cases.json", import.meta.url)).cases.filter(
  ({ input }) => input.layout === "two-way",
);
const SEARCHED = { relative: 1e-5, absolute: 1e-5 };

function longForm(y, counts) {
  return {
    values: y.flat().map((value) => value ?? 0),
    counts: counts.flat(),
    row: y.flatMap((cells, i) => cells.map(() => i)),
    column: y.flatMap((cells) => [...cells.keys()]),
  };
}

function shrink(data, options) {
  const result = infer(data, shrinkTable(options));
  return { ...result, ...result.details, estimate: result.effects.map((effect) => effect.adjustedEstimate) };
}

describe.each(cases)("$name", ({ input, expected, tolerance }) => {
  test.each(Object.keys(expected))("%s", (estimator) => {
    const options = { sureFixedMu: { estimator: "sure", mu: input.fixed.mu }, fixed: { estimator, ...input.fixed } }[
      estimator
    ] ?? { estimator };
    const fit = shrink(longForm(input.y, input.counts), { ...options, sigma: Math.sqrt(input.sigma2) });
    fit.sure = fit.risk;
    for (const [field, value] of Object.entries(expected[estimator]))
      expectClose(fit[field], field === "estimate" ? value.flat() : value, tolerance, field);
  });
});

const data = longForm(cases[1].input.y, cases[1].input.counts);

describe.each(shrinkTableOptions.estimator.choices.filter((name) => name !== "fixed"))("%s", (estimator) => {
  const plain = shrink(data, { estimator, sigma: 2 });

  test("conforms", () =>
    expect(checkMethod(shrinkTable({ estimator }), data).guarantee).toMatchObject({
      scope: "none",
      accuracy: "heuristic",
    }));

  test("transposing swaps the scales", () => {
    const turned = shrink({ ...data, row: data.column, column: data.row }, { estimator, sigma: 2 });
    expectClose(
      turned.effects.map(({ row, column }) => plain.estimate[column * 11 + row]),
      turned.estimate,
      SEARCHED,
    );
    expect([turned.lambdaB, turned.lambdaA]).toEqual([plain.lambdaA, plain.lambdaB]);
  });

  test("follows a shift and a scaling, and ignores a common factor of the counts and the variance", () => {
    const moved = {
      ...data,
      values: data.values.map((value) => 1e-6 * (value + 1e4)),
      counts: data.counts.map((count) => 9 * count),
    };
    expectClose(
      shrink(moved, { estimator, sigma: 6e-6 }).estimate.map((value) => 1e6 * value - 1e4),
      plain.estimate,
      SEARCHED,
    );
  });
});

test("no prior spread gives the constant mu, and a wide one least squares", () => {
  const at = (lambda) =>
    shrink(data, { estimator: "fixed", sigma: 1, mu: 7, lambdaA: lambda, lambdaB: lambda }).estimate;
  expectClose(at(0), Array(88).fill(7), { relative: 1e-14 });
  expectClose(at(1000), shrink(data, { estimator: "leastSquares" }).estimate, SEARCHED);
});

test("on a balanced table reml equals the scalar rule, and least squares has the textbook risk", () => {
  const balanced = longForm(
    cases[0].input.y,
    cases[0].input.counts.map((counts) => counts.map(() => 3)),
  );
  const [reml, scalar] = ["reml", "mainEffectsScalar"].map((estimator) => shrink(balanced, { estimator, sigma: 2 }));
  expectClose(reml.estimate, scalar.estimate, SEARCHED);
  expectClose(reml.plainRisk, ((4 / 3) * (14 + 9 - 1)) / (14 * 9), { relative: 1e-12 });
});

test.each(["sure", "sureWls", "sureWeighted"])("at fixed parameters %s is unbiased for its loss", (estimator) => {
  const random = createRandom(1);
  const counts = [
    [1, 20, 0],
    [20, 1, 1],
    [0, 1, 20],
    [1, 1, 1],
  ];
  const truth = counts.map((cells, i) => cells.map((_, j) => i / 2 - j));
  const weights = counts.flat().map((count) => (estimator === "sureWeighted" ? count / 67 : 1 / 12));
  const gaps = Array.from({ length: 2000 }, () => {
    const y = truth.map((cells, i) => cells.map((value, j) => value + random.normal() / Math.sqrt(counts[i][j] || 1)));
    const { estimate, risk } = shrink(longForm(y, counts), {
      estimator,
      sigma: 1,
      mu: 0.3,
      lambdaA: 0.5,
      lambdaB: 0.7,
    });
    return truth.flat().reduce((gap, value, at) => gap - weights[at] * (estimate[at] - value) ** 2, risk);
  });
  expectClose(mean(gaps), 0, { absolute: 3.5 * Math.sqrt(mean(gaps.map((gap) => gap * gap)) / gaps.length) });
});

test("raw rows are averaged, and sigma comes from within cells or else from the residuals", () => {
  const raw = { values: [1, 3, 4, 2, 9, 5, 7], row: [..."aaabbbb"], column: [..."xxyxyyy"] };
  const means = { values: [2, 4, 2, 7], counts: [2, 1, 1, 3], row: [..."aabb"], column: [..."xyxy"] };
  const fit = shrink(raw, {});
  expectClose(fit.sigma, Math.sqrt(10 / 3), { relative: 1e-14 });
  expectClose(fit.estimate, shrink(means, { sigma: fit.sigma }).estimate, SEARCHED);
  // One interaction contrast, of 3, with variance 1/2 + 1 + 1 + 1/3.
  expectClose(shrink(means, {}).sigma, 3 / Math.sqrt(17 / 6), { relative: 1e-12 });
});

const apart = { values: [1, 2, 8, 9], row: [..."aabb"], column: [..."wxyz"] };

test("the likelihood rules take a disconnected table, with a warning and no risk", () => {
  const { warnings, risk, estimate } = shrink(apart, { estimator: "ml", sigma: 1 });
  expect([warnings[0].code, risk, estimate.length]).toEqual(["disconnected", undefined, 8]);
  expectClose(mean(estimate), 5, SEARCHED);
});

const square = { values: [1, 2, 3, 4], row: [..."aabb"], column: [..."xyxy"] };

test.each([
  [apart, { sigma: 1 }, /disconnected: .* row "b" to row "a"/],
  [apart, { estimator: "leastSquares", sigma: 1 }, /disconnected/],
  [apart, { estimator: "ml" }, /Give `sigma`/],
  [square, {}, /sigma from the additive fit is 0/],
  [square, { sigma: 0 }, /above 0/],
  [{ ...square, counts: [1, -1, 1, 1] }, {}, /negative/],
  [{ ...square, row: [..."aaaa"] }, {}, /at least 2/],
  [square, { estimator: "fixed", mu: 0 }, /needs `lambdaA`/],
  [square, { muBounds: [2, 1] }, /least, greatest/],
])("bad input %#", (table, options, message) => expectInputError(() => shrink(table, options), message));
