import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { checkRegion, gaussianDesign, linearResponse } from "@selinf/testkit";
import { expect, test } from "vitest";
import { expectInputError } from "../../../test/support/expect.js";
import { lasso } from "../src/index.js";

const names = [..."abcdef"];
function simulate(seed, rows = 40, columns = 6) {
  const random = createRandom(seed);
  const x = gaussianDesign(random, { rows, columns, correlation: 0.6 });
  return { x, y: linearResponse(random, x, [0.8, -0.8, 0.4, 0, -0.4]).y };
}

test.each(["signs", "model", "variable"])("the regions given the %s equal rerunning the lasso", (conditioning) => {
  for (const [seed, allowedSigns] of ["positive", "negative", [1, 1, 0, -1, 0, 1], [0, -1, -1, 0, 1, 0]].entries())
    for (const lambda of [0.02, 0.1]) {
      const method = lasso({ lambda, sigma: 1, allowedSigns, conditioning });
      expect(infer(simulate(seed), method).effects.length).toBeGreaterThan(0);
      checkRegion(method, simulate(seed), { points: 40 });
    }
});

test("a column stays off its barred side, and may be named", () => {
  const data = { ...simulate(1), names };
  const fit = (allowedSigns) => infer(data, lasso({ lambda: 0.02, allowedSigns })).details.coefficients;
  expect(fit(undefined)[1]).toBeLessThan(0);
  expect(fit(["b=positive"])[1]).toBe(0);
  expect(fit(["b=positive", "a=negative"])).toEqual(fit([-1, 1, 0, 0, 0, 0]));
});

test.each([
  [{ allowedSigns: [1, 0] }, /2 entries.*6 columns/],
  [{ allowedSigns: ["z=positive"] }, /"z"/],
  [{ allowedSigns: ["a=up"] }, /"up"/],
  [{ allowedSigns: "positive", force: ["a"] }, /"a".*not penalise/],
  [{ allowedSigns: "positive", lambda: "cv" }, /cv/],
])("refuses %o", (options, message) =>
  expectInputError(() => infer({ ...simulate(1), names }, lasso(options)), message),
);

test("the full target on wide data is heuristic, and is refused with the options that it cannot have", () => {
  const wide = simulate(3, 40, 70);
  const options = { lambda: 0.2, sigma: 1, conditioning: "variable" };
  const { effects, guarantee } = infer(wide, lasso(options));
  expect(effects.length).toBeGreaterThan(0);
  expect(guarantee.accuracy).toBe("heuristic");
  for (const other of [{ ridge: 0.1 }, { allowedSigns: "positive" }, { conditioning: "signs", target: "full" }])
    expectInputError(() => infer(wide, lasso({ ...options, ...other })), /not identifiable/);
});
