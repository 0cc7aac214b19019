import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { checkMethod } from "@selinf/testkit";
import { expect, it } from "vitest";
import { expectClose, expectFields, expectInputError } from "../../../test/support/expect.js";
import { debiasedLasso, falseNegativeControl } from "../src/index.js";
import { CLOSE, casesOf, codes, field, forSeeds, regression, withDraws } from "./support.js";

const selectedBy = (result) => field(result, "index").sort((a, b) => a - b);
const run = (estimates, options) => infer({ estimates }, falseNegativeControl(options));

function mixture(seed: number, shift = 4) {
  const random = createRandom(seed);
  return Array.from({ length: 100 }, (_, j) => random.normal() + (j < 10 ? shift : 0));
}

it.each(casesOf("false-negative"))("reference: $name", ({ input, expected, tolerance }) => {
  const { x, y, z, alpha, normalDraws, ...options } = input;
  const method = falseNegativeControl({ ...options, boundLevel: alpha, draws: normalDraws?.length });
  const result = withDraws(method, z ? { estimates: z } : { x, y }, { normals: normalDraws });
  expectFields({ ...result.details, fnp: result.details.curve, selected: selectedBy(result) }, expected, tolerance);
});

it("selects nested sets of at least (1 − epsilon) times the signals, and counts fewer at a larger bound", () =>
  forSeeds((seed) => {
    const z = mixture(seed);
    const [tight, loose] = [0.1, 0.3].map((epsilon) => run(z, { bound: 0.15, epsilon }));
    expect(selectedBy(tight)).toEqual(expect.arrayContaining(selectedBy(loose)));
    expect(tight.effects.length).toBeGreaterThanOrEqual(0.9 * tight.details.signals);
    expect(run(z, { bound: 0.3 }).details.signals).toBeLessThanOrEqual(tight.details.signals);
    expect(run(z, { bound: 0.15, roundUp: true }).details.signals).toBe(Math.ceil(tight.details.signals));
  }));

it("ignores signs and order, and keeps ties together", () =>
  forSeeds((seed) => {
    const z = mixture(seed).map(Math.round);
    const result = run(z, { bound: 0.15 });
    expect(
      selectedBy(run(z.map((value) => -value).reverse(), { bound: 0.15 }))
        .map((j) => 99 - j)
        .reverse(),
    ).toEqual(selectedBy(result));
    expect(result.effects.length).toBe(z.filter((value) => Math.abs(value) >= result.details.threshold).length);
  }));

it("takes ceil((1 − epsilon) s) of s huge statistics", () => {
  expect(run(mixture(1, 60), { signals: 10, epsilon: 0.25 }).effects).toHaveLength(8);
});

it("warns of a lone signal", () => {
  const z = Array.from({ length: 50 }, (_, j) => (j === 0 ? 9 : j / 50));
  expect(codes(run(z, {}))).toContain("loneSignal");
});

it("draws correlated nulls from a covariance", () => {
  const estimates = mixture(1).slice(0, 30);
  const boundAt = (correlation: number) => {
    const covariance = estimates.map((_, i) => estimates.map((_, j) => 4 * (i === j ? 1 : correlation)));
    return infer({ estimates, covariance }, falseNegativeControl({ boundLevel: 0.1, draws: 4000 })).details.bound;
  };
  // With equal statistics the largest excess is at rank 14, and its 90% point is at q = 0.1.
  expectClose(boundAt(1), (14 / 30 - 0.1) / 0.3, { relative: 0.1 });
  expectClose(boundAt(0), run(estimates, { boundLevel: 0.1, draws: 4000 }).details.bound, { relative: 0.1 });
  expectInputError(() => boundAt(-0.5), /semidefinite/);
});

it("uses the debiased lasso's z-scores, and refits to the same bound when the lasso is empty and sigma known", () => {
  const data = regression(1);
  const options = { initial: { lambda: 50, sigma: 2 }, nodewise: { lambda: 0.2 } };
  const [fast, refitted] = [false, true].map((refit) =>
    infer(data, falseNegativeControl({ ...options, draws: 50, refit })),
  );
  expectClose(refitted.details.bound, fast.details.bound, CLOSE);
  expectClose(fast.details.z, field(infer(data, debiasedLasso(options)), "statistic"), CLOSE);
});

it("conforms on both shapes of data", () => {
  for (const data of [{ estimates: mixture(1) }, regression(1, 30, 12)])
    expect(checkMethod(falseNegativeControl(), data).effects.length).toBeGreaterThan(0);
});

it.each([
  [[1, 2, 3, 4], {}, /too few statistics/],
  [mixture(1), { epsilon: 1 }, /epsilon/],
  [mixture(1), { signals: 101 }, /only 100/],
  [mixture(1), { signals: 3, bound: 1 }, /no effect/],
  [mixture(1), { nullZ: [[1, 2]] }, /2 columns/],
  [mixture(1), { nullZ: [Array(100).fill(0)] }, /no finite bound/],
  [mixture(1), { nodewise: { lambda: 1 } }, /regression data only/],
])("refuses case %#", (z, options, message) => expectInputError(() => run(z, options), message));
