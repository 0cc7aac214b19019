import { formatResult, infer } from "@selinf/core";
import { checkMethod } from "@selinf/testkit";
import { expect, test } from "vitest";
import { datasetRows } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { binarySegmentation, pelt, tune } from "../src/index.js";
import { STATISTICS } from "../src/statistics/catalogue.js";
import { range, rowsOf, steps } from "./support.js";

const values = steps(1, 150, 50, 3);
const rows = rowsOf(values, steps(2, 150));
const nile = { values: datasetRows("nile").map((row) => row.flow), labels: datasetRows("nile").map((row) => row.year) };
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const estimator = { estimate: (half) => half.values[0], covariance: () => [[1]] };

test.each(Object.entries(STATISTICS).flatMap(([name, { calibrations }]) => calibrations.map((way) => [name, way])))(
  "%s by %s conforms, and rejects exactly when p is at most alpha",
  (statistic, calibration) => {
    const data = { chow: { values, x: rowsOf(steps(3, 150)) }, score: { values: rows } }[
      statistic === "waldRegression" ? "chow" : statistic
    ] ?? { values };
    const draws = ["scan", "gumbel"].includes(calibration) ? undefined : 59;
    const options = {
      statistic,
      calibration,
      window: 12,
      draws,
      estimator: statistic === "wald" ? estimator : undefined,
    };
    checkMethod(tune(options), data);
    for (const alpha of [0.05, 0.2]) {
      const { effects } = infer(data, tune({ ...options, changepoints: range(12, 138) }), { alpha });
      expect(effects.map((effect) => effect.rejected)).toEqual(effects.map((effect) => effect.adjustedPValue <= alpha));
    }
  },
);

test("the Nile falls after 1898", () => {
  const result = infer(nile, tune({ window: 10 }));
  expect(result.effects.filter(({ rejected }) => rejected)).toMatchObject([
    { name: "after 1898", index: 28, firstAfter: 1899, rejected: true },
  ]);
  expectClose(result.effects[0].statistic, 6.628, { absolute: 5e-5 });
  expect(result.warnings).toEqual([]);
  for (const detector of [pelt(), binarySegmentation()]) expect(detector.select(nile).changepoints).toEqual([28]);
});

test("five clear changes among PELT's thirty in the Coriell profile", () => {
  const profile = datasetRows("coriell").flatMap(({ gm05296 }) => gm05296 ?? []);
  const { details } = infer({ values: profile }, tune({ window: 10, detector: "pelt" }));
  expect(details.changepoints).toHaveLength(30);
  expect(details.confirmed.filter((position) => position !== 1131)).toEqual([1127, 1168, 1251, 1266, 2062]);
});

test("a changepoint's result ignores its source and the other changepoints, and the cache", () => {
  const run = (source, seed = 5) => infer(nile, tune({ window: 10, ...source }), { seed });
  const [alone] = run({ changepoints: [28] }).effects;
  for (const source of [
    { changepoints: [60, 28, 28, 3] },
    { changeAfter: ["1898", 1950] },
    { changepoints: () => [28] },
    { detector: { name: "eye", select: () => Int32Array.of(28, 40) } },
    { detector: "wildSegmentation", detection: { steps: 4 } },
    { detector: "mosum" },
  ])
    expect(run(source).effects.filter(({ index }) => index === 28)).toEqual([alone]);
  const { threshold } = run({}).details;
  for (const seed of range(10, 50)) expect(run({ draws: 199 }, seed).details.threshold).not.toBe(threshold);
  expect(run({ detector: "wildSegmentation" }).details.threshold).toBe(threshold);
});

test("a changepoint near an end is kept as untestable, and none is an empty result", () => {
  const result = infer({ values }, tune({ window: 10, changepoints: [9, 10, 140, 141] }));
  expect(result.effects.map(({ testable }) => testable)).toEqual([false, true, true, false]);
  expect(result.effects[0]).toEqual({
    name: "after 9",
    index: 9,
    rejected: false,
    testable: false,
    lastBefore: 9,
    firstAfter: 10,
  });
  expect(codes(result)).toEqual(["untestable"]);
  expect(infer({ values }, tune({ window: 10, changepoints: [] })).effects).toEqual([]);
});

test("a jump interval is the jump ± threshold × its standard error, and a tiny p keeps its logarithm", () => {
  const step = range(0, 99).map((i) => (i < 50 ? 1 : 101));
  const { effects, details } = infer({ values: step }, tune({ window: 8, sigma: 2, calibration: "scan" }));
  expectClose(effects[0].interval, [100 - details.threshold, 100 + details.threshold], { relative: 1e-12 });
  expectClose(effects[0].logAdjustedPValue, -5000, { absolute: 5 });
});

test.each([
  [{}, "localT", "exact", []],
  [{ sigma: 1 }, "mean", "exact", []],
  [{ sigma: "mad" }, "mean", "asymptotic", ["estimatedSigma"]],
  [{ sigma: 1, calibration: "scan", window: 20 }, "mean", "asymptotic", ["scanOutOfRange"]],
  [{ statistic: "energy", draws: 9 }, "energy", "heuristic", ["missesLevel", "tooFewDraws"]],
  [{ statistic: "wilcoxon" }, "wilcoxon", "asymptotic", ["ties"]],
  [{ statistic: "wilcoxon", breakTies: true }, "wilcoxon", "exact", []],
])("the guarantee follows the options %j", (options, statistic, accuracy, warnings) => {
  const series = statistic === "wilcoxon" ? values.map(Math.round) : values;
  const result = infer({ values: series }, tune({ window: 10, changepoints: [50, 100], ...options }));
  expect([result.details.statistic, result.guarantee.accuracy, codes(result)]).toEqual([statistic, accuracy, warnings]);
});

test("autocorrelation is named, and a change that was not listed is not mistaken for it", () => {
  let level = 0;
  const dependent = steps(4, 500).map((noise) => {
    level = 0.5 * level + noise;
    return level;
  });
  expect(infer({ values: dependent }, tune({ window: 20, draws: 99 })).warnings[0].message).toMatch(/selfNormalised/);
  expect(
    codes(infer({ values: steps(4, 500, 100, 10) }, tune({ window: 20, draws: 99, changepoints: [100] }))),
  ).toEqual([]);
});

test("an intercept is a column of ones", () => {
  const slope = steps(3, 150);
  const run = (x, intercept) => infer({ values, x }, tune({ window: 12, draws: 99, intercept })).effects;
  expect(run(rowsOf(slope), true)).toEqual(
    run(
      slope.map((value) => [1, value]),
      false,
    ),
  );
});

test("the figure of a long series is thinned but keeps a spike", () => {
  const long = steps(1, 50_000).fill(40, 31_234, 31_235);
  const [figure] = infer({ values: long }, tune({ window: 50, sigma: 1, calibration: "scan" })).figures;
  expect(figure.rows.length).toBeLessThan(3100);
  expect(figure.values).toContain(40);
});

test.each([
  [{ window: undefined }, { values }, /`window` is required.*10 to 50/],
  [{ window: 76 }, { values }, /at most 75/],
  [{ window: 1 }, { values }, /at least 2/],
  [{ calibration: "scan" }, { values }, /does not hold the level of the statistic "localT"/],
  [{ statistic: "selfNormalised", calibration: "gumbel" }, { values }, /does not hold the level/],
  [
    { statistic: "waldMean", calibration: "gumbel" },
    { values: rowsOf(...range(1, 20).map((seed) => steps(seed, 150))) },
    /below the scan/,
  ],
  [{ statistic: "maxCusum", trim: 10 }, { values }, /`trim` must be below/],
  [{ statistic: "localT", sigma: 1 }, { values }, /`sigma` applies only/],
  [{ sigma: 0 }, { values }, /`sigma` must be/],
  [{ statistic: "mean" }, { values: Array(40).fill(1) }, /estimate of sigma .* is 0/],
  [{ statistic: "localT" }, { values: rows }, /2 columns/],
  [{ statistic: "chow" }, { values }, /need covariates/],
  [{ statistic: "wald" }, { values }, /needs an `estimator`/],
  [{ estimator: { ...estimator, covariance: () => [[0]] } }, { values }, /singular/],
  [{ statistic: "waldMean" }, { values: rowsOf(values, values) }, /singular/],
  [{ statistic: "componentRank" }, { values: rowsOf(values, values) }, /singular/],
  [{}, { values, x: values.map((_, i) => [1, Number(i > 70)]) }, /collinear from row 0 .* to row 9 /],
  [{ changepoints: [150] }, { values }, /from 1 to 149/],
  [{ changepoints: [2.5] }, { values }, /whole numbers/],
  [{ detector: () => "here" }, { values }, /must return a list/],
  [{ changepoints: [5], detector: "pelt" }, { values }, /not both/],
  [{ detector: "pelt", detection: { steps: 3 } }, { values }, /does not apply to the detector "pelt"/],
  [{ changeAfter: [1800] }, nile, /labels no observation/],
  [{}, { values: [...values, Number.NaN] }, /row 150/],
])("bad input %#", (options, data, message) =>
  expectInputError(() => infer(data, tune({ window: 10, ...options })), message),
);

test("tables call the decision confirmed, and records keep its field's name", () => {
  const values = Array.from({ length: 60 }, (_, i) => (i < 30 ? 0 : 5) + Math.sin(i * i));
  const result = infer({ values }, tune({ window: 10, changepoints: [30] }));
  expect(formatResult(result)).toMatch(/^effect .* confirmed /m);
  expect(formatResult(result)).not.toContain("rejected");
  expect(formatResult(result, { format: "csv" }).match(/rejected|confirmed/g)).toEqual(["rejected"]);
});
