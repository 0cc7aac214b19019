import { infer, toMatrix } from "@selinf/core";
import { createRandom, dot, leastSquares } from "@selinf/numerics";
import { checkMethod, gaussianDesign, linearResponse } from "@selinf/testkit";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { partialPenalizedTest } from "../src/index.js";

function simulated(family, rows, columns, seed) {
  const random = createRandom(seed);
  const x = gaussianDesign(random, { rows, columns, correlation: 0.5 });
  const { y, mean } = linearResponse(random, x, family === "poisson" ? [0.6, -0.6, 0, 0, 0.5] : [2, -2, 0, 0, 1.5]);
  const count = (rate) => {
    let events = 0;
    for (let product = random.uniform(); product > Math.exp(-rate); product *= random.uniform()) events++;
    return events;
  };
  const draw =
    family === "poisson" ? (eta) => count(Math.exp(eta)) : (eta) => Number(random.uniform() < 1 / (1 + Math.exp(-eta)));
  return { x, y: family === "gaussian" ? y : mean.map(draw) };
}

const wide = simulated("gaussian", 50, 70, 1);
const tall = simulated("gaussian", 40, 6, 1);
const CLOSE = { relative: 1e-6, absolute: 1e-8 };
const test = (data, options) => infer(data, partialPenalizedTest(options)).details;
const statistics = (data, options) => {
  const { wald, score, likelihoodRatio } = test(data, options);
  return [wald.statistic, score.statistic, likelihoodRatio.statistic];
};

describe.each([
  ["gaussian", wide],
  ["binomial", simulated("binomial", 200, 8, 2)],
  ["poisson", simulated("poisson", 150, 8, 3)],
])("%s", (family, data) => {
  const options = { family, hypothesis: ["x0 + x1 = 0", "x2 = 0.1"] };

  it("conforms, finds the support and meets the constraint", () => {
    const { details, effects, guarantee } = checkMethod(
      partialPenalizedTest({ ...options, folds: 3, power: { shift: [0.3, 0] } }),
      data,
    );
    const [b0, b1, b2] = details.reduced.coefficients;
    expectClose([b0 + b1, b2], [0, 0.1], { absolute: 1e-13 });
    expect([details.full.support, effects.map(({ name }) => name), effects[1].nullValue]).toEqual([
      [4],
      ["x0 + x1", "x2"],
      0.1,
    ]);
    expect(guarantee.assumptions.join()).toContain("weak signals");
  });

  it("gives the same refit by either algorithm and penalty", () => {
    expectClose(
      statistics(data, { ...options, algorithm: "admm", penalty: "mcp", maxSupport: 4 }),
      statistics(data, options),
      CLOSE,
    );
  });

  it("treats an offset as a shift of the null value", () => {
    const offset = data.x.map((row) => 0.4 * row[2]);
    const fixed = { family, lambda: 0.1, initialCoefficients: data.x[0].map((_, j) => Number(j === 4)) };
    expectClose(
      statistics({ ...data, offset }, { ...fixed, hypothesis: "x2 = -0.3" }),
      statistics(data, { ...fixed, hypothesis: "x2 = 0.1" }),
      CLOSE,
    );
  });
});

it("is the classical test with lambda 0, or when every column is tested", () => {
  const rss = (columns) => {
    const { residual } = leastSquares(toMatrix(tall.x.map((row) => [1, ...columns.map((j) => row[j])])), tall.y);
    return dot(residual, residual);
  };
  const all = [0, 1, 2, 3, 4, 5];
  const classical = (kept) => Array(3).fill((rss(kept) / rss(all) - 1) * 33);
  for (const algorithm of ["lla", "admm"]) {
    expectClose(
      statistics(tall, { tested: [2, 3], lambda: 0, refit: false, algorithm }),
      classical([0, 1, 4, 5]),
      CLOSE,
    );
    expectClose(statistics(tall, { tested: all, algorithm }), classical([]), CLOSE);
  }
  expectClose(statistics(tall, { tested: [2, 3], lambda: 0, sigma: 2 })[0], (rss([0, 1, 4, 5]) - rss(all)) / 4, CLOSE);
});

it.each(["lla", "admm"])("loses nothing to a large mean, by %s", (algorithm) => {
  const options = { tested: [2], algorithm };
  expectClose(statistics({ ...tall, y: tall.y.map((value) => value + 1e8) }, options), statistics(tall, options), {
    absolute: 1e-6,
  });
});

it("reuses one lasso start for another hypothesis", () => {
  const { initialCoefficients } = test(wide, { tested: [0] });
  const options = { hypothesis: "x2 = x3", refit: false };
  expectClose(statistics(wide, { ...options, initialCoefficients }), statistics(wide, options), { relative: 1e-10 });
});

it("tests all columns of a group, and gives a constant untested column no coefficient", () => {
  const data = { x: tall.x.map((row) => [...row, 0.1]), y: tall.y, groups: [..."abggcde"] };
  expect(test(data, { tested: ["g"] }).full.coefficients[6]).toBe(0);
  expectClose(statistics(data, { tested: ["g"], lambda: 0 }), statistics(tall, { tested: [2, 3], lambda: 0 }), CLOSE);
  expectInputError(() => test(data, { hypothesis: "g = x0" }), /stands for `x2`, `x3`/);
});

it("warns of shrinkage, of differing supports and of the criterion with units", () => {
  const codes = (options) => infer(wide, partialPenalizedTest(options)).warnings.map(({ code }) => code);
  expect(codes({ tested: [2] })).toEqual([]);
  expect(codes({ tested: [2], lambda: 0.2, concavity: 30, refit: false })).toContain("shrunkCoefficients");
  expect(codes({ tested: [0], criterion: "unit" })).toEqual(["supportsDiffer"]);
  expect(codes({ tested: [0], criterion: "unit", sigma: 3 })).toContain("unitCriterion");
});

describe("properties", () => {
  const forAll = (check) =>
    fc.assert(
      fc.property(fc.nat(), (seed) => check(simulated("gaussian", 40, 50, seed))),
      { seed: 1, numRuns: 8 },
    );
  const options = {
    tested: [0, 1, 2],
    contrast: [
      [1, 1, 0],
      [0, 1, 2],
    ],
    nullValue: [0.2, -1.8],
  };

  it("has one statistic in the Gaussian refit, whatever the form of the equations", () =>
    forAll((data) => {
      const [wald] = statistics(data, options);
      expectClose(
        statistics(data, { hypothesis: ["x0 + 2 x1 + 2 x2 = -1.6", "3 x0 + 3 x1 = 0.6"] }),
        [wald, wald, wald],
        CLOSE,
      );
    }));

  it("ignores the units of the response and of the columns", () =>
    forAll((data) => {
      for (const [factor, refit] of [
        [1e5, true],
        [1e-4, false],
      ]) {
        const scaled = {
          x: data.x.map((row) => row.map((value, j) => value * (j + 1))),
          y: data.y.map((value) => factor * value),
        };
        const matching = {
          refit,
          tested: options.tested,
          contrast: [
            [1, 2, 0],
            [0, 2, 6],
          ],
          nullValue: options.nullValue.map((value) => factor * value),
        };
        expectClose(statistics(scaled, matching), statistics(data, { ...options, refit }), CLOSE);
      }
    }));

  it("never raises the penalised objective with a further step", () =>
    forAll((data) => {
      const mcp = (size) => (size < 0.6 ? 0.2 * size - size ** 2 / 6 : 0.06);
      const objective = (steps) => {
        const { coefficients, intercept } = test(data, {
          tested: [0],
          penalty: "mcp",
          lambda: 0.2,
          lambdaLasso: 0.2,
          refit: false,
          standardize: false,
          steps,
        }).full;
        const rss = data.x.reduce(
          (sum, row, i) =>
            sum + (data.y[i] - row.reduce((fit, value, j) => fit + value * coefficients[j], intercept)) ** 2,
          0,
        );
        return rss / 80 + coefficients.slice(1).reduce((sum, value) => sum + mcp(Math.abs(value)), 0);
      };
      const [one, two, three] = [1, 2, 3].map(objective);
      expect([two <= one + 1e-12, three <= two + 1e-12]).toEqual([true, true]);
    }));
});

const binary = { x: tall.x, y: tall.x.map((row) => Number(row[0] > 0)) };
const withColumn = (value) => ({ ...tall, x: tall.x.map((row) => [...row, value(row)]) });

it.each([
  [tall, {}, /nothing to test/],
  [tall, { tested: [] }, /nothing to test/],
  [tall, { tested: [1, "x1"] }, /"x1" twice/],
  [tall, { tested: [6] }, /from 0 to 5/],
  [tall, { hypothesis: "x0 + z1 = 0" }, /"z1", which is not among the columns. Did you mean "x1"\?\n.*\n {7}\^/],
  [tall, { hypothesis: ["x0 = 1", "x1 = 2", "x0 + x1 = 3"] }, /Equation 3.*redundant/],
  [tall, { hypothesis: ["x0 = 1", "x1 = 2", "x0 + x1 = 4"] }, /Equation 3.*contradictory/],
  [tall, { hypothesis: "x0 = x0" }, /redundant/],
  [tall, { hypothesis: "x0 = 0", tested: [0] }, /cannot go with `hypothesis`/],
  [tall, { tested: [0, 1], contrast: [[1]] }, /`contrast` has 1 columns/],
  [tall, { tested: [0], contrast: [[Number.NaN]] }, /contrast/],
  [tall, { tested: [0], nullValue: [1, 2] }, /`nullValue` has 2/],
  [tall, { tested: [0], power: { shift: [1, 2] } }, /`power.shift` has 2/],
  [tall, { tested: [0], concavity: 2 }, /above 2/],
  [tall, { tested: [0], algorithm: "admm", admmStep: 0.3 }, /`admmStep` must be above/],
  [tall, { tested: [0], initialCoefficients: [1] }, /`initialCoefficients` has 1/],
  [tall, { tested: [0], family: "binomial" }, /must be 0 or 1/],
  [tall, { tested: [0], family: "poisson" }, /cannot be negative/],
  [binary, { tested: [0], family: "binomial", sigma: 1 }, /"gaussian" `family` only/],
  [binary, { tested: [0], family: "binomial" }, /separation.*"x0"/],
  [withColumn(() => 2), { tested: [6] }, /"x6" is constant/],
  [withColumn((row) => row[0]), { tested: [0, 6] }, /"x0" and "x6" are duplicates/],
  [{ ...tall, y: tall.x.map((row) => row[0]) }, { tested: [0] }, /fit `y` exactly/],
  [{ ...tall, y: tall.y.map(() => 3) }, { tested: [0] }, /fit `y` exactly/],
  [wide, { tested: [0], lambda: 0 }, /no degrees of freedom/],
])("refuses bad input (%#)", (data, options, message) => expectInputError(() => test(data, options), message));

it("takes a side for one equation only", () => {
  const run = (tested) => infer(tall, partialPenalizedTest({ tested }), { alternative: "less" });
  const { effects, details } = run([1]);
  expectClose(2 * effects[0].pValue, details.wald.pValue, { relative: 1e-9 });
  expectInputError(() => run([0, 1]), /has no sides/);
});
