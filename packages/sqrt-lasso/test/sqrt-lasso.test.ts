import { formatResult, infer } from "@selinf/core";
import { contains, createRandom } from "@selinf/numerics";
import { checkMethod, checkRegion, gaussianDesign, linearResponse } from "@selinf/testkit";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { sqrtLasso } from "../src/index.js";

function simulated(rows, columns, seed, correlation = 0.4) {
  const random = createRandom(seed);
  const x = gaussianDesign(random, { rows, columns, correlation });
  return {
    x: x.map((row) => row.map((value, j) => value * (1 + (j % 3)) + j)),
    y: linearResponse(random, x, [2, 0, -1.5]).y,
  };
}

const tall = simulated(40, 8, 1);
const wide = simulated(30, 60, 2);
const CLOSE = { relative: 1e-7, absolute: 1e-9 };

it.each([
  [{}, wide, "asymptotic"],
  [{ lambda: 0.3, intervalType: "exact", residualDraws: 50, testGroups: [[4, 5]] }, tall, undefined],
])("conforms and states its guarantee with %j", (options, data, intervalAccuracy) => {
  const { guarantee, effects } = checkMethod(sqrtLasso(options), data);
  expect([guarantee.accuracy, guarantee.intervalAccuracy]).toEqual(["exact", intervalAccuracy]);
  expect(effects[0].confidenceSet === undefined).toBe(intervalAccuracy !== undefined);
});

it.each([
  [{ lambda: 0.1 }, simulated(14, 6, 3, 0.9)],
  [{ lambda: 0.3 }, wide],
  [{ draws: 20, force: [4], penaltyFactor: [1, 2, 0.5, 1, 1, 1, 1, 3] }, tall],
  [{ lambda: 0.3, intercept: false, standardize: false }, tall],
])("agrees with refitting on the half circle, with %j", (options, data) => {
  expect(checkRegion(sqrtLasso(options), data, { points: 20 }).edges).toBeGreaterThanOrEqual(2);
});

it("still runs its diagnostics when nothing is selected", () => {
  const result = checkMethod(sqrtLasso({ lambda: 2, testGroups: [[0, 2]], residualDraws: 120 }), tall);
  expect(result.effects).toEqual([]);
  expect(result.details).toMatchObject({ df: 39, sigmaBounds: [0, Infinity], residualTest: { accepted: 120 } });
  expect(formatResult(result)).toContain("Adding x0, x2");
});

it("warns when few residual draws keep the selection", () => {
  expect(infer(wide, sqrtLasso({ residualDraws: 99 })).warnings.map(({ code }) => code)).toEqual(["fewAcceptedDraws"]);
});

it("is the classical t test when every column is forced", () => {
  for (const effect of infer(tall, sqrtLasso({ force: [...tall.x[0].keys()], intervalType: "exact" })).effects) {
    expectClose([effect.pValue, effect.confidenceSet], [effect.naive.pValue, [effect.naive.interval]], CLOSE);
  }
});

describe("properties", () => {
  const forAll = (check, numRuns) =>
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(6, 30), (seed, columns) => check(simulated(20, columns, seed))),
      { seed: 1, numRuns },
    );

  it("scales with the response", () =>
    forAll((data) => {
      const numbers = (factor) => {
        const { effects, details } = infer(
          { ...data, y: data.y.map((value) => factor * value) },
          sqrtLasso({ lambda: 0.35 }),
        );
        return [
          details.sigma / factor,
          ...effects.map(({ logPValue, interval }) => [logPValue, ...interval.map((end) => end / factor)]),
        ];
      };
      expectClose(numbers(1e8), numbers(1), { relative: 1e-6, absolute: 1e-9 });
    }, 30));

  it("orders the estimates of sigma", () =>
    forAll((data) => {
      const { sigmaEstimates, sigmaBounds } = infer(data, sqrtLasso({ lambda: 0.35 })).details;
      const { ols, regularized, pseudoLikelihood } = sigmaEstimates;
      expect(contains([sigmaBounds], ols)).toBe(true);
      expect(
        contains([[Math.min(ols, pseudoLikelihood) - 1e-9, Math.max(ols, pseudoLikelihood) + 1e-9]], regularized),
      ).toBe(true);
    }, 100));

  it("has an unbounded exact set only if the pivot's limit lies between the two levels", () => {
    let unbounded = 0;
    forAll((data) => {
      const { effects, details } = infer(data, sqrtLasso({ lambda: 0.35, intervalType: "exact" }));
      const [lower, upper] = details.sigmaBounds.map((bound) => (bound / details.sigmaEstimates.ols) ** details.df);
      if (effects.every(({ interval }) => interval.every(Number.isFinite))) return;
      unbounded++;
      expect(Math.abs((1 - lower) / (upper - lower) - 0.5)).toBeLessThan(0.475);
    }, 20);
    expect(unbounded).toBeGreaterThan(0);
  });

  it("holds 0 in the exact set exactly when p > alpha", () =>
    forAll((data) => {
      for (const { pValue, confidenceSet } of infer(data, sqrtLasso({ lambda: 0.35, intervalType: "exact" }), {
        alpha: 0.2,
      }).effects) {
        expect(contains(confidenceSet, 0)).toBe(pValue > 0.2);
      }
    }, 20));
});

it.each([
  [wide, { lambda: 0.01 }, /interpolates.*Raise `lambda`/],
  [{ ...tall, y: tall.x.map((row) => row[0]) }, {}, /interpolates/],
  [{ ...tall, y: tall.y.map(() => 2) }, {}, /`y` is constant/],
  [{ ...tall, x: tall.x.map((row) => [...row, -row[0]]) }, { force: [0, 8] }, /"x0" and "x8" are duplicates/],
  [tall, { testGroups: [["x5", "x0"]] }, /"x0", which was selected/],
  [tall, { testGroups: [[]] }, /adds 0 dimensions/],
  [wide, { lambda: 2, testGroups: [[...wide.x[0].keys()]] }, /must add from 1 to 28/],
  [tall, { lambda: 0.2, kappa: 1 }, /`kappa` is used only/],
  [tall, { lambda: 0 }, /`lambda`.*above 0/],
])("refuses bad input (%#)", (data, options, message) =>
  expectInputError(() => infer(data, sqrtLasso(options)), message),
);
