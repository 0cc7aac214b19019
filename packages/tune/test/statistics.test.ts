import { infer } from "@selinf/core";
import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { tune } from "../src/index.js";
import { toSeries } from "../src/series.js";
import { range, ranksOf, rowsOf, statisticOf, steps } from "./support.js";

const TIGHT = { relative: 1e-8, absolute: 1e-9 };
const n = 83;
const values = steps(1, n, 30, 2);
const rows = rowsOf(values, steps(2, n), steps(3, n, 50, 1));
const x = rowsOf(steps(4, n), range(1901, 1900 + n), Array(n).fill(1));
const scanOf = (data, options) => {
  const statistic = statisticOf(data, options);
  return range(options.window, n - options.window).map((position) => statistic.at(position));
};

test.each([
  ["mean", { values: rows }, { sigma: 1 }],
  ["localT", { values }],
  ["localDifference", { values }],
  ["maxCusum", { values }, { sigma: 1 }],
  ["selfNormalised", { values }],
  ["wilcoxon", { values: ranksOf(values) }],
  ["waldMean", { values: rows }],
  ["chow", { values, x }],
  ["energy", { values: rows }],
])("the fast scan of %s equals the direct formula", (statistic, data, more = {}) => {
  for (const window of [4, 11, 41]) {
    const options = { statistic, window, ...more };
    const input = statistic === "energy" ? Float64Array.from(range(0, n - 1)) : toSeries(data).values.data;
    expectClose(statisticOf(data, options).resampling.scanner()(input), scanOf(data, options), TIGHT);
  }
});

test("the hull maximum equals brute force over all triples", () => {
  for (let seed = 0; seed < 60; seed++) {
    const size = 2 + (seed % 30);
    const noise = steps(seed, size, 7, seed % 3).map((value) => (seed % 4 ? value : Math.round(value)));
    const statistic = statisticOf({ values: noise }, { statistic: "neighbour", sigma: 1 });
    const all = range(1, size - 1).flatMap((at) =>
      range(0, at - 1).flatMap((a) => range(at + 1, size).map((b) => statistic.at(at, a, b))),
    );
    expectClose(Math.max(...statistic.resampling.scanner()(Float64Array.from(noise))), Math.max(...all), TIGHT);
  }
});

test.each([
  "mean",
  "localT",
  "localDifference",
  "maxCusum",
  "selfNormalised",
  "waldMean",
  "score",
  "energy",
  "wilcoxon",
])("%s ignores a large constant, and reversing time mirrors it", (statistic) => {
  const options = { statistic, window: 9 };
  const plain = scanOf({ values }, options);
  expectClose(scanOf({ values: values.map((value) => value + 1e8) }, options), plain, {
    absolute: 1e-6,
    relative: 1e-6,
  });
  expectClose(scanOf({ values: [...values].reverse() }, options).reverse(), plain, TIGHT);
});

test("rank statistics ignore increasing transforms", () => {
  const options = { statistic: "componentRank", window: 9 };
  expect(scanOf({ values: rows.map((row) => row.map(Math.exp)) }, options)).toEqual(scanOf({ values: rows }, options));
  options.statistic = "wilcoxon";
  expect(scanOf({ values: values.map(Math.exp) }, options)).toEqual(scanOf({ values }, options));
});

test("chow on a constant is localT, and maxCusum trimmed to its centre is mean", () => {
  expectClose(scanOf({ values, x: values.map(() => [1]) }, { window: 9 }), scanOf({ values }, { window: 9 }), TIGHT);
  const options = { window: 9, sigma: 2 };
  expectClose(scanOf({ values }, { ...options, statistic: "maxCusum", trim: 8 }), scanOf({ values }, options), TIGHT);
});

test("a user's estimator of the mean, with a known variance, is the mean statistic", () => {
  const estimator = { estimate: (half) => [half.values.reduce((sum, [z]) => sum + z, 0) / 8], covariance: () => [[4]] };
  const run = (options) =>
    infer({ values }, tune({ window: 8, changepoints: [30, 45], calibration: "scan", ...options })).effects.map((e) => [
      e.statistic,
      e.adjustedPValue,
    ]);
  expectClose(run({ estimator }), run({ sigma: 2 }), TIGHT);
});

test("scores follow a transform, and scaled columns ignore their units", () => {
  const options = { statistic: "score", window: 9 };
  expect(scanOf({ values }, { ...options, transform: ([z]) => z * z })).toEqual(
    scanOf({ values: values.map((z) => z * z) }, options),
  );
  const stretched = rows.map(([a, b, c]) => [a, 1000 * b, c]);
  expectClose(
    scanOf({ values: stretched }, { ...options, scaleColumns: true }),
    scanOf({ values: rows }, { ...options, scaleColumns: true }),
    TIGHT,
  );
});

test.each(["localT", "localDifference", "selfNormalised", "chow"])(
  "%s without local variance is 0 or certain",
  (statistic) => {
    const flat = range(0, 59).map((i) => (i < 30 ? 0.1 : 0.7));
    const data = statistic === "chow" ? { values: flat, x: flat.map(() => [1]) } : { values: flat };
    const [none, change] = infer(data, tune({ statistic, window: 10, changepoints: [12, 30], draws: 99 })).effects;
    expect(none).toMatchObject({ statistic: 0, adjustedPValue: 1 });
    expect(change.rejected).toBe(true);
    if (statistic !== "localDifference") expect(change.statistic).toBe(Infinity);
  },
);
