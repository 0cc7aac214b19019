import { chain, infer, leastSquaresTarget, lineSearch, selective } from "@selinf/core";
import { createRandom, intersect } from "@selinf/numerics";
import { checkCalibration, checkRegion, gaussianDesign } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { forwardStepwise, lasso, lassoPath, leastAngle, marginalScreening } from "../src/index.js";
import { simulated } from "./support.js";

const FEW = { points: 10 };
const SETTINGS = [
  [simulated(30, 7, 1, 0.9), { steps: 4 }],
  [simulated(12, 20, 2), { steps: 5, intercept: false, standardize: false }],
  [simulated(20, 5, 3), { steps: 9, force: [3] }],
  [simulated(6, 9, 4), { steps: 9 }],
];

describe("rerunning the selection agrees with the region", () => {
  const EVENTS = [
    ["sequential", "signs"],
    ["sequential", "order"],
    ["final", "signs"],
    ["final", "order"],
    ["final", "model"],
  ];

  describe.each([forwardStepwise, leastAngle])("%o", (factory) => {
    it.each(EVENTS)("in %s mode, given the %s", (mode, conditioning) => {
      for (const [data, options] of SETTINGS)
        checkRegion(factory({ sigma: 1, mode, conditioning, ...options }), data, FEW);
    });

    it.each(["signs", "order"])("stopped by a size penalty, given the %s", (conditioning) => {
      for (const options of [
        { sizePenalty: "aic" },
        { sizePenalty: "bic", rises: 1 },
        { sizePenalty: 0.1, maxSteps: 3 },
      ]) {
        checkRegion(factory({ sigma: 1, conditioning, ...options }), simulated(40, 8, 5), FEW);
      }
    });

    it("where the last two levels of a factor tie", () => {
      const { x, y } = simulated(30, 3, 6);
      const levels = x.map((row, i) => [0, 1, 2].map((level) => Number(i % 3 === level)).concat(row));
      const data = { x: levels, y: y.map((value, i) => value + 2 * (i % 3)) };
      for (const steps of [3, 4, 6]) checkRegion(factory({ sigma: 1, steps, mode: "final" }), data, FEW);
    });
  });

  it("for least angle regression given the inactive signs, as far as it reaches", () => {
    for (const [data, options] of SETTINGS) {
      checkRegion(leastAngle({ sigma: 1, conditioning: "signsAndInactive", ...options }), data, {
        ...FEW,
        subset: true,
      });
    }
  });

  it.each(["sequential", "final"])("on lasso paths with deletions, in %s mode", (mode) => {
    let deletions = 0;
    for (let seed = 0; seed < 6; seed++) {
      const data = seed % 2 ? simulated(16, 14, seed, 0.9) : simulated(12, 20, seed, 0.9);
      const method = lassoPath({ sigma: 1, mode, steps: seed < 4 ? 99 : 12, force: seed === 1 ? [2] : [] });
      checkRegion(method, data, { points: 4 });
      deletions += infer(data, method).details.signs.filter((sign) => sign === 0).length;
    }
    expect(deletions).toBeGreaterThan(3);
  });

  it.each(["signs", "model"])("after screening, given the %s", (conditioning) => {
    for (const [data, { intercept, standardize }] of SETTINGS) {
      checkRegion(marginalScreening({ sigma: 1, steps: 4, conditioning, intercept, standardize }), data, FEW);
    }
  });
});

const searched = (...links) => {
  const selector = chain(...links);
  return selective(selector, lineSearch(selector, { target: leastSquaresTarget(), sigma: 1 }));
};

describe("as links of a chain", () => {
  it.each([
    forwardStepwise({ steps: 4, mode: "final", sigma: 1 }),
    leastAngle({ steps: 4, mode: "final", sigma: 1 }),
    marginalScreening({ steps: 4, sigma: 1 }),
  ])("$name has the regions of its own conditioning", (method) => {
    const data = simulated(20, 12, 3);
    const direct = infer(data, method).effects;
    const { effects } = infer(data, searched(method));
    expect(effects).toHaveLength(4);
    for (const { index, region, searched = [-Infinity, Infinity] } of effects) {
      const own = direct.find((effect) => effect.index === index).region;
      // The search ends on an edge, of which rounding may leave a sliver.
      const expected = intersect(own, [searched]).filter(([lower, upper]) => upper - lower > 1e-12);
      expectClose(region, expected, { relative: 1e-8, absolute: 1e-9 });
    }
  });

  it("the lasso path and a stopped path pass the region check", () => {
    checkRegion(searched(lassoPath({ steps: 12 })), simulated(12, 20, 4, 0.9), FEW);
    checkRegion(searched(forwardStepwise({ sizePenalty: "aic", sigma: 1 })), simulated(30, 6, 1), FEW);
  });

  it("screening, then the lasso, passes the region and calibration checks", () => {
    const method = searched(marginalScreening({ steps: 4 }).selector, lasso({ lambda: 0.3 }).selector);
    checkRegion(method, simulated(25, 30, 2), FEW);
    const x = gaussianDesign(createRandom(1), { rows: 15, columns: 8, correlation: 0.3 });
    const simulate = (random) => ({ x, y: x.map(() => random.normal()) });
    const { naiveCoverage } = checkCalibration({ method, simulate, truth: () => 0, runs: 200 });
    expect(naiveCoverage.value).toBeLessThan(0.8);
  });
});
