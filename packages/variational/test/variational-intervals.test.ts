import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { checkMethod, gaussianDesign, linearResponse } from "@selinf/testkit";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { variationalIntervals } from "../src/index.js";

function simulated(rows, columns, seed, correlation = 0.5) {
  const random = createRandom(seed);
  const x = gaussianDesign(random, { rows, columns, correlation });
  return { x, y: linearResponse(random, x, [1.5, -1, 0, 0.4]).y };
}

const tall = simulated(60, 6, 1);
const wide = simulated(20, 30, 1);
const CLOSE = { relative: 1e-7, absolute: 1e-9 };
const run = (data, options, alpha?) => infer(data, variationalIntervals({ lambda: 0.2, ...options }), { alpha });
const intervals = (...given) => run(...given).effects.map(({ interval }) => interval);
const codes = (data, options) => run(data, options).warnings.map(({ code }) => code);
const mapColumns = (data, change) => ({ ...data, x: data.x.map((row) => row.map(change)) });
const withColumn = (value) => ({ ...tall, x: tall.x.map((row) => [...row, value(row)]) });
const inside = (inner, outer) =>
  inner.every(([lower, upper], j) => outer[j][0] <= lower + 1e-12 && upper <= outer[j][1] + 1e-12);

it.each([
  [{}, tall, "heuristic", "marginal"],
  [{ lambda: 0.2, bands: true, force: [5] }, tall, "asymptotic", "marginal"],
  [{ lambda: 0.2, penalty: "scad", limits: "bonferroni" }, tall, "asymptotic", "simultaneous"],
  [{ lambda: 0.2, penalty: "mcp", epsilon: 0.3, limits: "simultaneous" }, tall, "asymptotic", "simultaneous"],
  [{ lambda: 0.2, epsilon: 0.3, draws: 200 }, tall, "asymptotic", "marginal"],
  [{ lambda: 0.2, standardize: true, ridge: 0.1 }, tall, "heuristic", "marginal"],
  [{ lambda: 0.2, bands: true }, wide, "heuristic", "marginal"],
  [{ target: "true" }, tall, "asymptotic", "marginal"],
  [{ target: "true", lambda: 0.3, nodewiseLambda: 0.3 }, wide, "heuristic", "marginal"],
  [{ lambda: 99 }, tall, "asymptotic", "marginal"],
])("conforms and states its guarantee with %j", (options, data, accuracy, scope) => {
  const { guarantee, effects, target } = checkMethod(variationalIntervals(options), data);
  expect([guarantee.accuracy, guarantee.scope, effects.length]).toEqual([accuracy, scope, data.x[0].length]);
  expect(target.includes("are not the regression coefficients")).toBe(options.target !== "true");
});

it.each([
  { penalty: "scad" },
  { penalty: "scad", ridge: 0.1 },
  { penalty: "mcp", penaltyFactor: [1, 2, 1, 0.5, 1, 0] },
])("has the errors that differentiating the fit in each row's weight gives, with %j", (options) => {
  // Adding a row to 200 copies of the data moves the fit by that row's influence over 200 n + 1.
  const data = simulated(25, 6, 4, 0);
  const { effects } = run(data, options);
  const [x, y] = [data.x, data.y].map((list) => Array(200).fill(list).flat());
  const moves = data.x.map((row, i) =>
    run({ x: [...x, row], y: [...y, data.y[i]] }, options).effects.map(
      ({ estimate }, j) => (estimate - effects[j].estimate) * 5001,
    ),
  );
  const errors = effects.map((_, j) => Math.hypot(...moves.map((move) => move[j])) / Math.sqrt(25 * 24));
  expectClose(
    effects.map(({ standardError = 0 }) => standardError),
    errors,
    { relative: 0.01 },
  );
});

describe("properties", () => {
  const forAll = (check) =>
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 0.8), (seed, correlation) => check(simulated(40, 6, seed, correlation))),
      { seed: 1, numRuns: 20 },
    );
  const VARIANTS = [{}, { map: "lasso" }, { map: "general" }, { ridge: 0.3 }, { penalty: "mcp" }, { penalty: "scad" }];

  it("nests the estimate, the levels and the joint limits", () =>
    forAll((data) => {
      for (const options of VARIANTS) {
        const chain = [
          run(data, options).effects.map(({ estimate }) => [estimate, estimate]),
          intervals(data, options, 0.2),
          ...["individual", "bonferroni", "simultaneous"].map((limits) => intervals(data, { ...options, limits })),
        ];
        expect(chain.slice(1).every((outer, i) => inside(chain[i], outer))).toBe(true);
      }
    }));

  it("excludes 0 from joint limits exactly when the adjusted p is below alpha", () =>
    forAll((data) => {
      for (const limits of ["bonferroni", "simultaneous"]) {
        for (const { interval, adjustedPValue } of run(data, { limits }).effects)
          expect(interval[0] > 0 || interval[1] < 0).toBe(adjustedPValue < 0.05);
      }
    }));

  it("ignores shifts, and mirrors a negated column", () =>
    forAll((data) => {
      const moved = { ...mapColumns(data, (value, j) => 10 * j - value), y: data.y.map((value) => value + 100) };
      for (const options of VARIANTS)
        expectClose(
          intervals(moved, options).map(([lower, upper]) => [-upper, -lower]),
          intervals(data, options),
          CLOSE,
        );
    }));

  it("follows a column's units under the scaled map", () =>
    forAll((data) => {
      const units = [0.01, 1, 30, 2, 0.5, 1e3];
      const scaled = intervals(
        mapColumns(data, (value, j) => value * units[j]),
        { penaltyFactor: units },
      );
      expectClose(
        scaled.map((ends, j) => ends.map((end) => end * units[j])),
        intervals(data),
        CLOSE,
      );
    }));

  it("tends to least squares as lambda falls, and MCP to the lasso as it flattens", () =>
    forAll((data) => {
      expectClose(intervals(data, { lambda: 1e-10 }), intervals(data, { target: "true" }), { absolute: 1e-7 });
      expectClose(intervals(data, { penalty: "mcp", concavity: 1e10 }), intervals(data, { map: "general" }), {
        absolute: 1e-7,
      });
    }));

  it("has bands that equal the single fits, and both sides of each knot", () =>
    forAll((data) => {
      const options = { ridge: 0.05, standardize: true, penaltyFactor: [1, 2, 1, 0.5, 1, 0] };
      const { knots, bands } = run(data, { ...options, bands: true }).details;
      for (const knot of knots) expect(bands.filter(({ lambda }) => lambda === knot)).toHaveLength(2);
      for (const [i, { lambda, intervals: band }] of bands.entries()) {
        const side = lambda === bands[i + 1]?.lambda ? 1 : lambda === bands[i - 1]?.lambda ? -1 : 0;
        if (side !== 0 || i % 10 === 0)
          expectClose(band, intervals(data, { ...options, lambda: lambda * (1 + side * 1e-7) }), { absolute: 1e-5 });
      }
    }));
});

it("follows a wide path through its deletions", () => {
  const lambdaGrid = [0.5, 0.1, 0.03, 0.01];
  const { bands, knots } = run(wide, { lambdaGrid }).details;
  expect(knots.length).toBeGreaterThan(bands[3].coefficients.filter((value) => value !== 0).length);
  for (const { lambda, coefficients } of bands)
    expectClose(coefficients, run(wide, { lambda }).details.fit.coefficients, CLOSE);
});

it("puts the fit inside its region, and a point that the scores cannot reach outside", () => {
  for (const [data, far] of [
    [tall, expect.any(Number)],
    [wide, Infinity],
  ]) {
    const { fit, gradient } = run(data).details;
    const center = [fit.intercept, ...fit.coefficients.map((value, j) => value + 2 * gradient[j])];
    const { region } = run(data, { regionCandidates: [center, center.map((value) => value + 5)] }).details;
    expect([region.inside, region.statistics[1]]).toEqual([[true, false], far]);
  }
});

it("gives a constant column [0, 0] and a notice", () => {
  const data = withColumn(() => 0.1);
  for (const options of [{}, { map: "general" }, { force: [6] }]) {
    expect(intervals(data, options)[6]).toEqual([0, 0]);
    expect(codes(data, options)).toContain("constantColumn");
  }
  expectClose(
    intervals(data, { limits: "simultaneous" }).slice(0, 6),
    intervals(tall, { limits: "simultaneous" }),
    CLOSE,
  );
  expect(run(data, { target: "true" }).effects[6]).toEqual({ name: "x6", index: 6 });
});

it("warns of a local minimum, a map that mixes units, and a knot", () => {
  expect(
    codes(
      withColumn((row) => row[0]),
      { penalty: "mcp" },
    ),
  ).toContain("localMinimum");
  expect(codes(simulated(200, 4, 1, 0), { penalty: "mcp" })).toEqual([]);
  expect(codes(simulated(200, 4, 1, 0.9), { penalty: "mcp" })).toEqual(["localMinimum", "weakCurvature"]);
  const { estimate } = run({ x: tall.x.map(([value]) => [value]), y: tall.y }, { force: [0] }).effects[0];
  expect(codes({ x: tall.x.map(([value]) => [value]), y: tall.y }, { penalty: "mcp", lambda: estimate / 3 })).toEqual([
    "onKnot",
  ]);
});

it.each([
  [withColumn((row) => row[0]), { force: [0, 6] }, /"x0" and "x6" are duplicates/],
  [withColumn((row) => (row[0] - row[1]) / 2), {}, /"x0", "x1" and "x6" are collinear/],
  [{ ...tall, y: tall.y.map(() => 1) }, {}, /`y` is constant/],
  [{ ...tall, y: tall.x.map((row) => 5 * row[0]) }, { penalty: "mcp" }, /fit `y` exactly/],
  [{ ...tall, y: tall.x.map((row) => 5 * row[0]) }, { target: "true" }, /fit `y` exactly/],
  [{ x: [[1], [2]], y: [1, 3] }, {}, /at least 3/],
  [tall, { lambda: 0 }, /`lambda`.*above 0/],
  [tall, { epsilon: 0.4 }, /`epsilon` must be below/],
  [simulated(99, 30, 1), { epsilon: 0.39, limits: "simultaneous" }, /subsets/],
  [tall, { penalty: "mcp", map: "scaled" }, /"scaled" is for/],
  [tall, { ridge: 1, map: "lasso" }, /"lasso" is for/],
  [tall, { penalty: "scad", bands: true }, /`bands` is for/],
  [tall, { concavity: 3 }, /`concavity` is used only/],
  [tall, { regionCandidates: [[1, 2]] }, /needs 7/],
  [tall, { nodewiseLambda: 0.1 }, /used only when `target` is "true"/],
  [wide, { target: "true" }, /give `nodewise.lambda`/],
])("refuses bad input (%#)", (data, options, message) => expectInputError(() => run(data, options), message));
