import { infer } from "@selinf/core";
import { adjustPValues, complement, createRandom, intersect, mapAffine, normalCdf } from "@selinf/numerics";
import { checkMethod, checkRegion } from "@selinf/testkit";
import { describe, expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { multipleTest, thresholdIntervals } from "../src/index.js";
import { multipleTestOptions } from "../src/multiple/options.js";
import { expectAnalyses, randomEstimates } from "./support.js";

const { cases } = readFixture(new URL("fixtures/multiple-test-cases.json", import.meta.url));
const RULES = multipleTestOptions.rule.choices;
const SIDES = ["twoSided", "greater", "less"];
const EVENTS = ["exact", "superset", "own"];
const ruleOptions = (rule) => ({
  rule,
  selectionLevel: 0.2,
  ...{ romanoWolf: { draws: 49 }, lehmannRomano: { gamma: 0.4 } }[rule],
});

test.each(cases.filter(({ input }) => input.estimates))("reference: $name", (reference) => {
  const { estimates, loadings, uniqueVariances, nullDraws } = reference.input;
  const covariance =
    reference.input.covariance ??
    loadings.map((a, i) =>
      loadings.map((b, j) => a.reduce((sum, value, k) => sum + value * b[k], i === j ? uniqueVariances[i] : 0)),
    );
  expectAnalyses({ estimates, covariance }, nullDraws, reference);
});

describe.each(RULES)("%s", (rule) => {
  test.each(SIDES)("regions equal rerunning the test, %s", (alternative) => {
    const random = createRandom(RULES.indexOf(rule));
    for (const [m, factors] of [
      [1, 0],
      [6, 0],
      [3, 1],
      [7, 2],
    ]) {
      const data = randomEstimates(random, m, factors, alternative);
      for (const conditioning of EVENTS)
        checkRegion(multipleTest({ ...ruleOptions(rule), conditioning }), data, { alternative, points: 24 });
    }
  });

  test("a singular covariance with correlations of ±1 and tied scores", () => {
    const loading = [
      [1, 0],
      [-1, 0],
      [0.6, 0.8],
      [1, 0],
      [0, 1],
    ];
    const covariance = loading.map((a) => loading.map((b) => a[0] * b[0] + a[1] * b[1]));
    for (const conditioning of EVENTS)
      checkRegion(
        multipleTest({ ...ruleOptions(rule), conditioning }),
        { estimates: [3, -3, 2.2, 3, 0.5], covariance },
        { points: 24 },
      );
  });

  test("exact lies inside superset, and superset inside own", () => {
    const data = randomEstimates(createRandom(5), 9, 2);
    const [exact, superset, own] = EVENTS.map(
      (conditioning) => infer(data, multipleTest({ ...ruleOptions(rule), conditioning })).effects,
    );
    expect(exact.length).toBeGreaterThan(1);
    for (const [i, { region }] of superset.entries()) {
      expect(intersect(exact[i].region, complement(region))).toEqual([]);
      expect(intersect(region, complement(own[i].region))).toEqual([]);
    }
  });
});

test.each(["down", "up"])("regions of given thresholds, stepping %s", (direction) => {
  const data = randomEstimates(createRandom(3), 5, 2, "greater");
  for (const conditioning of EVENTS)
    checkRegion(multipleTest({ thresholds: [2.6, 2, 2, 1.1, -0.2], direction, conditioning }), data, {
      alternative: "greater",
    });
});

test("the two regions that the paper's algorithm gets wrong", () => {
  const regionOf = (data) => infer(data, multipleTest({ selectionLevel: 0.1 })).effects[0].region;
  expectClose(
    regionOf({ estimates: [3, 1.8] }),
    [
      [-Infinity, -1.96],
      [1.96, Infinity],
    ],
    { absolute: 1e-4 },
  );
  expectClose(
    regionOf({
      estimates: [2.5, -1.8],
      covariance: [
        [1, 0.5],
        [0.5, 1],
      ],
    }),
    [
      [-Infinity, -1.6449],
      [1.6449, 2.8103],
      [9.3897, Infinity],
    ],
    { absolute: 1e-4 },
  );
});

test.each(["holm", "bonferroni", "benjaminiHochberg", "benjaminiYekutieli"])(
  "%s selects as adjusted p-values do",
  (rule) => {
    const estimates = createRandom(2)
      .fillNormal(Array(200))
      .map((z) => 2 * z);
    const adjusted = adjustPValues(
      estimates.map((z) => 2 * normalCdf(-Math.abs(z))),
      rule,
    );
    expect(infer({ estimates }, multipleTest({ rule })).details.selected).toEqual(
      [...adjusted.keys()].filter((h) => adjusted[h] <= 0.05),
    );
  },
);

test("results follow a reordering, rescaling and change of sign", () => {
  const data = randomEstimates(createRandom(8), 6, 2);
  const order = [3, 0, 5, 1, 4, 2];
  const scale = [-1e-6, 2, -3, 1e5, 1, -1];
  const moved = {
    estimates: order.map((h) => scale[h] * data.estimates[h]),
    covariance: order.map((h) => order.map((g) => scale[h] * scale[g] * data.covariance[h][g])),
  };
  const before = infer(data, multipleTest()).effects;
  const after = infer(moved, multipleTest()).effects;
  expect(after.length).toBe(before.length);
  for (const { index, interval, pValue } of before) {
    const twin = after.find((effect) => order[effect.index] === index);
    expectClose([twin.interval, twin.pValue], [mapAffine([interval], 0, scale[index])[0], pValue], { relative: 1e-8 });
  }
});

test("independent Benjamini-Hochberg gives the equal-tailed threshold interval", () => {
  const data = randomEstimates(createRandom(4), 30, 0);
  const rule = "benjaminiHochberg";
  const intervals = (method) => infer(data, method).effects.map(({ interval }) => interval);
  expectClose(intervals(multipleTest({ rule })), intervals(thresholdIntervals({ rule, intervalType: "equalTailed" })), {
    relative: 1e-9,
  });
});

test("one-sided step-down with positive correlations has one piece, and far from it the usual interval", () => {
  const covariance = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 1 : 0.1)));
  const { effects } = infer({ estimates: [30, 2.3, 2.1, -4], covariance }, multipleTest(), { alternative: "greater" });
  expect(effects.map(({ region }) => region.length)).toEqual([1, 1, 1]);
  const [far] = infer({ estimates: [30, 0.1] }, multipleTest()).effects;
  expectClose(far.interval, [30 - 1.959963984540054, 30 + 1.959963984540054], { relative: 1e-12 });
});

test("conforms, and labels what it can promise", () => {
  const data = randomEstimates(createRandom(6), 6, 2);
  const guarantee = (options) => checkMethod(multipleTest(options), data).guarantee;
  expect(guarantee({ rule: "romanoWolf", draws: 99 })).toMatchObject({ accuracy: "exact", scope: "conditional" });
  expect(guarantee({ joint: true }).scope).toBe("simultaneous");
  expect(guarantee({ conditioning: "superset" }).accuracy).toBe("heuristic");
  expect(guarantee({ conditioning: "superset", required: ["x0"] }).accuracy).toBe("exact");
  expect(checkMethod(multipleTest(), { estimates: [0.3, -1] }).effects).toEqual([]);
});

test("a score on its threshold is significant, with infinite limits and a warning", () => {
  const { effects, warnings } = infer({ estimates: [2] }, multipleTest({ thresholds: [2] }), {
    alternative: "greater",
  });
  expect(effects[0]).toMatchObject({ adjustedEstimate: -Infinity, interval: [-Infinity, -Infinity] });
  expect(warnings.map(({ code }) => code)).toEqual(["tie"]);
});

test.each([
  [
    {
      covariance: [
        [1, 0.2],
        [0.5, 1],
      ],
    },
    {},
    /not symmetric in "x0" and "x1"/,
  ],
  [
    {
      covariance: [
        [1, 2],
        [2, 1],
      ],
    },
    {},
    /correlation of 2/,
  ],
  [
    {
      covariance: [
        [1, 0],
        [0, 0],
      ],
    },
    {},
    /"x1" a variance of 0/,
  ],
  [{ covariance: [[1], [1]] }, {}, /square/],
  [
    {
      estimates: [3, 0, 0],
      covariance: [
        [1, 0.9, 0.9],
        [0.9, 1, -0.9],
        [0.9, -0.9, 1],
      ],
    },
    { rule: "romanoWolf" },
    /semidefinite/,
  ],
  [{}, { selectionLevel: 1 }, /`selectionLevel`/],
  [{}, { conditioning: "superset", required: [1] }, /"x1", which is not significant/],
  [{}, { required: [0] }, /`required` applies only/],
  [{}, { conditioning: "own", joint: true }, /`joint`/],
  [{}, { rule: "romanoWolf", nullDraws: [[1, 2, 3]] }, /3 columns/],
  [{}, { thresholds: [1, 2] }, /must not increase/],
  [{}, { thresholds: [2] }, /one per rank/],
  [{}, { thresholds: [2, 0] }, /above 0/],
])("refuses %j with %j", (fields, options, message) => {
  expectInputError(() => infer({ estimates: [3, 0.2], ...fields }, multipleTest(options)), message);
});
