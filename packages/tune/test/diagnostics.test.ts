import { readFileSync } from "node:fs";
import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { polynomialGains } from "../src/diagnostics/polynomial-gains.js";
import { stepFits } from "../src/diagnostics/step-fits.js";
import { tune } from "../src/index.js";
import { robustSigma } from "../src/noise.js";

function fixture(name) {
  const text = readFileSync(new URL(`../../../test/fixtures/methods/${name}.csv`, import.meta.url), "utf8");
  return text.trim().split("\n").slice(1).map(Number);
}

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const series = (n, value) => Array.from({ length: n }, (_, i) => value(i));

test("steps in a straight line are warned of, and the advice removes them", () => {
  const values = fixture("trend");
  expect(codes(infer({ values }, tune({ window: 15 })))).toContain("trend");
  const mended = infer({ values, x: values.map((_, i) => [i]) }, tune({ window: 15, intercept: true }));
  expect(mended.details.confirmed).toEqual([]);
  expect(codes(mended)).not.toContain("trend");
});

test("dependent noise that the detector cut into pieces is warned of, and real steps are not", () => {
  const random = createRandom(7);
  const runs = (make) => series(100, () => infer({ values: make() }, tune({ window: 10 })));
  const fooled = runs(() => {
    let level = 0;
    return series(100, () => {
      level = 0.7 * level + random.normal();
      return level;
    });
  }).filter(({ details }) => details.confirmed.length > 0);
  const warned = (results) => results.filter((result) => /trend|autocorrelation/.test(codes(result).join())).length;
  // The goals of 90% and 2%, less three standard errors.
  expect(warned(fooled) / fooled.length).toBeGreaterThan(0.8);
  expect(warned(runs(() => series(100, (i) => 3 * Math.floor(i / 25) + random.normal())))).toBeLessThan(7);
});

test("sparse counts have their change found, and are not called exact", () => {
  const values = fixture("discrete-series");
  const result = infer({ values }, tune({ window: 30 }));
  expect(result.details.confirmed).toHaveLength(1);
  expect(Math.abs(result.details.confirmed[0] - 120)).toBeLessThan(5);
  expect(result.guarantee.accuracy).toBe("asymptotic");
  expect(codes(result)).toContain("discreteValues");
  const mended = infer({ values }, tune({ window: 30, statistic: "wilcoxon", breakTies: true }));
  expect(mended.guarantee.accuracy).toBe("exact");
  expect(codes(mended)).not.toContain("discreteValues");
});

test("the noise of coarse values is estimated, in any unit and past a jump", () => {
  const random = createRandom(1);
  const flips = Float64Array.from(series(20_000, (i) => 0.1 * (random.uniform() < 0.1) + (i < 9000 ? 7.3 : 57.3)));
  expectClose(robustSigma(flips), 0.1 * Math.sqrt(0.1 * 0.9), { relative: 0.03 });
  expectInputError(() => infer({ values: series(50, () => 3) }, tune({ window: 5 })), /constant or a straight line/);
});

test("the fits agree with sums worked by hand", () => {
  // About their means, t = (−2 … 2) and t² = (2, −1, −2, −1, 2) have squared lengths 10 and 14.
  const parabola = Float64Array.from([-2, -1, 0, 1, 2], (t) => 3 * t + t * t);
  expectClose(polynomialGains(parabola, 3), [90, 14, 0], { absolute: 1e-12 });
  // The residuals are (−1, 1, −2, 2) with the change, and (−6, −4, 3, 7) without it.
  const [split, whole] = stepFits(Float64Array.from([0, 2, 9, 13]), [2]);
  expectClose([split.rss, split.slopeRss, split.correlation], [10, 1, 1 - 29 / 20], { absolute: 1e-12 });
  expectClose([whole.rss, whole.slopeRss, whole.correlation], [110, 110 - 23 ** 2 / 5, 1 - 69 / 220], {
    absolute: 1e-12,
  });
});
