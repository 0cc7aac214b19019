import { infer } from "@selinf/core";
import { createRandom, mean } from "@selinf/numerics";
import { checkMethod } from "@selinf/testkit";
import { describe, expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { shrinkMeans } from "../src/index.js";
import { shrinkMeansOptions } from "../src/means/options.js";

const { cases } = readFixture(new URL("./fixtures/shrinkage-cases.json", import.meta.url));
const TIGHT = { relative: 1e-9, absolute: 1e-12 };

function shrink(estimates, variances, options = {}) {
  const result = infer({ estimates, standardErrors: variances.map(Math.sqrt) }, shrinkMeans(options));
  const field = (name) => result.effects.map((effect) => effect[name]);
  return {
    ...result,
    ...result.details,
    estimate: field("adjustedEstimate"),
    shrinkage: field("shrinkage"),
    bin: field("bin"),
  };
}

describe.each(cases.filter(({ input }) => input.layout === "one-way"))("$name", ({ input, expected, tolerance }) => {
  test.each(Object.keys(expected))("%s", (estimator) => {
    const fit = shrink(input.x, input.variances, {
      estimator,
      lipschitz: estimator === "groupLinearWidth" ? input.lipschitz : undefined,
    });
    fit.sure = fit.risk * (estimator === "spherical" ? input.x.length : 1);
    for (const [field, value] of Object.entries(expected[estimator]))
      expectClose(
        fit[field],
        field === "shrinkage" && typeof value === "number" ? input.x.map(() => value) : value,
        tolerance,
        field,
      );
  });
});

const random = createRandom(1);
const variances = Array.from({ length: 64 }, () => 1 / (1 + random.integer(9)));
const x = variances.map((v) => 2 * v + Math.sqrt(v + 0.3) * random.normal());

describe.each(shrinkMeansOptions.estimator.choices)("%s", (estimator) => {
  const optionsAt = (scale) => ({
    estimator,
    lipschitz: estimator === "groupLinearWidth" ? 20 / scale ** 2 : undefined,
  });

  test("conforms, and gives no interval", () => {
    const { guarantee, effects } = checkMethod(shrinkMeans(optionsAt(1)), {
      estimates: x,
      standardErrors: variances.map(Math.sqrt),
    });
    expect([guarantee.scope, effects[0].interval, effects[0].pValue]).toEqual(["none", undefined, undefined]);
  });

  test.each([1e-9, 1e9])("commutes with a reordering, a shift and a scaling by %d", (scale) => {
    const moved = shrink(
      x.map((value) => scale * (value + 100)).reverse(),
      variances.map((v) => v * scale ** 2).reverse(),
      optionsAt(scale),
    );
    expectClose(
      moved.estimate.reverse().map((value) => value / scale - 100),
      shrink(x, variances, optionsAt(1)).estimate,
      { absolute: 1e-9 },
    );
  });

  test("leaves one mean alone, and equal means equal", () => {
    expect(shrink([3], [2], optionsAt(1))).toMatchObject({ estimate: [3], shrinkage: [0] });
    expect(shrink(Array(64).fill(0.1), variances, optionsAt(1)).estimate).toEqual(Array(64).fill(0.1));
  });
});

test("group-linear takes four bins for 64 means, and keeps each bin's mean and order", () => {
  const { estimate, bin, bins, shrinkage } = shrink(x, variances);
  expect(bins).toBe(4);
  expect(shrinkage.every((share) => share >= 0 && share <= 1)).toBe(true);
  for (const wanted of new Set(bin)) {
    const members = [...x.keys()].filter((i) => bin[i] === wanted).sort((i, j) => x[i] - x[j]);
    expectClose(mean(members.map((i) => estimate[i])), mean(members.map((i) => x[i])), TIGHT);
    expect(members.every((i, k) => k === 0 || estimate[i] >= estimate[members[k - 1]] - 1e-12)).toBe(true);
  }
});

test("the user's edges and labels are bins, and what lies outside stays", () => {
  const byEdges = shrink(x, variances, { binEdges: [1 / 9, 0.2, 0.5] });
  const byLabels = shrink(x, variances, {
    binLabels: variances.map((v, i) => (v <= 0.2 ? "small" : v <= 0.5 ? "large" : i)),
  });
  expectClose([byEdges.estimate, byEdges.risk], [byLabels.estimate, byLabels.risk], TIGHT);
  expect(byEdges.estimate.filter((_, i) => variances[i] === 1)).toEqual(x.filter((_, i) => variances[i] === 1));
  expect(byEdges.warnings[0].code).toBe("outsideBins");
});

test.each(["groupLinear", "jamesStein"])(
  "the risk estimate of %s is unbiased, and below the plain risk",
  (estimator) => {
    const noise = createRandom(2);
    const runs = Array.from({ length: 4000 }, () => {
      const { estimate, risk } = shrink(
        variances.map((v) => 3 * v + Math.sqrt(v) * noise.normal()),
        variances,
        { estimator },
      );
      return { risk, gap: risk - mean(estimate.map((value, i) => (value - 3 * variances[i]) ** 2)) };
    });
    const gaps = runs.map(({ gap }) => gap);
    expectClose(mean(gaps), 0, { absolute: 3.5 * Math.sqrt(mean(gaps.map((gap) => gap * gap)) / gaps.length) });
    expect(mean(runs.map(({ risk }) => risk))).toBeLessThan(mean(variances));
  },
);

test("sure finds the better of two local minima", () => {
  const [values, spreads] = [
    [-0.1, 0.1, -0.1, 0.1, -30, 30, 0],
    [1e-4, 1e-4, 1e-4, 1e-4, 1, 1, 400],
  ];
  const sureAt = (gamma) =>
    mean(
      values.map(
        (value, i) =>
          spreads[i] +
          (value ** 2 * spreads[i] ** 2) / (spreads[i] + gamma) ** 2 -
          (2 * spreads[i] ** 2) / (spreads[i] + gamma),
      ),
    );
  const lowest = Math.min(...Array.from({ length: 20_000 }, (_, k) => sureAt(10 ** (k / 2000 - 6))));
  expectClose(shrink(values, spreads, { estimator: "sure" }).risk, lowest, { relative: 1e-6 });
});

test.each([
  [{ estimates: [] }, {}, /empty/],
  [{ estimates: [1, 2], standardErrors: [1, 0] }, {}, /above 0/],
  [{ estimates: [1, 2], standardErrors: [1, 1e-200] }, {}, /Rescale/],
  [
    {
      estimates: [1, 2],
      covariance: [
        [1, 0.5],
        [0.5, 1],
      ],
    },
    {},
    /independent/,
  ],
  [{ estimates: x }, { estimator: "groupLinearWidth" }, /needs `lipschitz`/],
  [{ estimates: x }, { estimator: "sure", bins: 2 }, /applies only/],
  [{ estimates: x }, { binEdges: [2, 1] }, /ascending/],
  [{ estimates: x }, { binLabels: [1] }, /64 estimates/],
])("bad input %#", (data, options, message) => expectInputError(() => infer(data, shrinkMeans(options)), message));
