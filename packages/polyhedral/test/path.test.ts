import { formatResult, infer } from "@selinf/core";
import { checkMethod } from "@selinf/testkit";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { forwardStepwise, lasso, lassoPath, leastAngle, marginalScreening } from "../src/index.js";
import { liesInside, simulated } from "./support.js";

const tall = simulated(60, 6, 1);
const wide = simulated(25, 40, 1);
const CLOSE = { relative: 1e-7, absolute: 1e-9 };
const numbers = ({ logPValue, estimate, interval }) => [logPValue, estimate, ...interval];

describe.each([forwardStepwise, leastAngle, lassoPath, marginalScreening])("%o", (factory) => {
  it.each([
    [{}, tall, "exact"],
    [{}, wide, "asymptotic"],
    [{ sigma: 1, steps: 3 }, wide, "exact"],
    [{ sigma: "full" }, tall, "asymptotic"],
  ])("conforms and states its guarantee with %j (%#)", (options, data, accuracy) => {
    expect(checkMethod(factory(options), data).guarantee.accuracy).toBe(accuracy);
  });
});

it("chooses the size by BIC, which may keep nothing", () => {
  const { details, guarantee } = checkMethod(forwardStepwise({ sizePenalty: "bic" }), tall);
  expect([details.selected.toSorted(), details.sigmaRule, guarantee.accuracy]).toEqual([
    [0, 1, 2],
    "full",
    "asymptotic",
  ]);
  const empty = checkMethod(leastAngle({ sizePenalty: 1e4 }), tall);
  expect([empty.effects, empty.details.actions.length]).toEqual([[], 2]);
  expect(formatResult(empty)).toContain("0 of 6");
});

it("returns the steps that the rank allows", () => {
  const copied = { x: tall.x.map((row) => [...row, row[0] - row[1], row[2]]), y: tall.y };
  for (const factory of [forwardStepwise, leastAngle]) {
    expect(infer(copied, factory({ steps: 50 })).effects).toHaveLength(6);
    expect(infer(wide, factory({ steps: 50, sigma: 1 })).effects).toHaveLength(24);
  }
});

it("follows the lasso through its deletions to the end of the path", () => {
  const { selected, knots, signs } = infer(wide, lassoPath({ steps: 500, sigma: 1 })).details;
  const end = infer(wide, lasso({ lambda: knots.at(-1) / 2, sigma: 1, conditioning: "signs" })).details;
  expect(signs).toContain(0);
  expect(selected.toSorted((a, b) => a - b)).toEqual(end.selected);
});

describe("properties", () => {
  const forAll = (check) =>
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 0.9), (seed, correlation) => check(simulated(20, 6, seed, correlation))),
      { seed: 1, numRuns: 25 },
    );
  const effectsOf = (data, factory, options) => infer(data, factory({ sigma: 1, steps: 4, ...options })).effects;

  it("nests the regions: inactive signs, signs, order, model", () =>
    forAll((data) => {
      const events = ["signsAndInactive", "signs", "order", "model"];
      for (const [factory, offered] of [
        [leastAngle, events],
        [forwardStepwise, events.slice(1)],
      ]) {
        const results = offered.map((conditioning) => effectsOf(data, factory, { mode: "final", conditioning }));
        for (let e = 1; e < results.length; e++) {
          expect(results[e].every(({ region }, i) => liesInside(results[e - 1][i].region, region))).toBe(true);
        }
      }
    }));

  it("is naive given the model of all columns", () =>
    forAll((data) => {
      for (const factory of [forwardStepwise, leastAngle, marginalScreening]) {
        for (const { interval, naive } of effectsOf(data, factory, { steps: 6, conditioning: "model" }))
          expectClose(interval, naive.interval, CLOSE);
      }
    }));

  it("takes the same first step by every rule, where the modified spacing test is exact", () =>
    forAll((data) => {
      const [first, ...others] = [leastAngle, forwardStepwise, lassoPath, marginalScreening].map(
        (factory) => effectsOf(data, factory, { steps: 1, conditioning: "signs" })[0],
      );
      for (const other of others) expectClose(numbers(other), numbers(first), CLOSE);
      expectClose(first.pModifiedSpacing, first.estimate > 0 ? first.pGreater : first.pLess, CLOSE);
    }));

  it("treats the last variable alike in both modes", () =>
    forAll((data) => {
      const [sequential, final] = ["sequential", "final"].map(
        (mode) => effectsOf(data, leastAngle, { mode, conditioning: "order" })[3],
      );
      expectClose(numbers(final), numbers(sequential), CLOSE);
    }));

  it("keeps the spacing test below its modified form", () =>
    forAll((data) => {
      for (const { pSpacing, pModifiedSpacing } of effectsOf(data, leastAngle))
        expect(pSpacing).toBeLessThanOrEqual(pModifiedSpacing + 1e-12);
    }));

  it("has the lasso's support between its falling knots, and the covariance statistic of refits", () =>
    forAll((data) => {
      const { effects, details } = infer(data, lassoPath({ steps: 30, sigma: 1, force: [5] }));
      const { knots, actions, signs } = details;
      const fit = (lambda, keep) =>
        infer(data, lasso({ lambda, sigma: 1, conditioning: "signs", force: [5], penaltyFactor: keep })).details;
      const model = new Set([5]);
      for (const [l, column] of actions.slice(0, -1).entries()) {
        expect(knots[l + 1]).toBeLessThan(knots[l]);
        if (signs[l] !== 0) {
          const before = data.x[0].map((_, j) => (model.has(j) ? 1 : 1e9));
          const [all, old] = [undefined, before].map((keep) => fit(knots[l + 1] * (1 + 1e-7), keep));
          const gap = (row) =>
            row.reduce(
              (sum, value, j) => sum + value * (all.coefficients[j] - old.coefficients[j]),
              all.intercept - old.intercept,
            );
          const statistic = data.x.reduce((sum, row, i) => sum + data.y[i] * gap(row), 0);
          expectClose(effects.find(({ step }) => step === l).covarianceStatistic, statistic, { absolute: 1e-4 });
        }
        if (!model.delete(column)) model.add(column);
        expect(fit((knots[l] + knots[l + 1]) / 2).selected).toEqual([...model].sort());
      }
    }));
});

const named = (value) => ({ x: tall.x.map((row) => [...row, value(row)]), y: tall.y, names: [..."abcdefg"] });

it.each([
  [forwardStepwise, { steps: 0 }, tall, /`steps`.*at least 1/],
  [forwardStepwise, { conditioning: "signsAndInactive" }, tall, /`conditioning` must be/],
  [forwardStepwise, { conditioning: "model", mode: "sequential" }, tall, /`mode` must be "final"/],
  [forwardStepwise, { sizePenalty: "aic", mode: "sequential" }, tall, /`mode` must be "final"/],
  [forwardStepwise, { sizePenalty: "aic", conditioning: "model" }, tall, /cannot go with `sizePenalty`/],
  [forwardStepwise, { sizePenalty: "aic", sigma: "fullT" }, tall, /"fullT" is not valid/],
  [forwardStepwise, { sizePenalty: "aic", steps: 3 }, tall, /`maxSteps`/],
  [forwardStepwise, { maxSteps: 3 }, tall, /only with `sizePenalty`/],
  [forwardStepwise, { force: ["a", "g"] }, named((row) => row[0]), /"a" and "g" are duplicates/],
  [forwardStepwise, { sigma: 1 }, { ...tall, y: tall.x.map((row) => row[0]) }, /Step 2 has nothing to choose by/],
  [leastAngle, { sigma: 1 }, { ...tall, y: tall.y.map(() => 3) }, /`y` is constant/],
  [lassoPath, { conditioning: "order" }, tall, /`conditioning` must be/],
  [lassoPath, { sizePenalty: "aic" }, tall, /Unknown option `sizePenalty`/],
  [marginalScreening, { steps: 7 }, tall, /only 6 columns/],
  [marginalScreening, { steps: 30 }, wide, /at most 24 coefficients/],
  [marginalScreening, { steps: 7 }, named((row) => row[0] + row[1]), /"a", "b" and "g" are collinear/],
])("refuses bad input: %o with %j", (factory, options, data, message) =>
  expectInputError(() => infer(data, factory(options)), message),
);
