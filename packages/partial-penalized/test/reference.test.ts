import { infer } from "@selinf/core";
import { expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectFields } from "../../../test/support/expect.js";
import { partialPenalizedTest, planTest } from "../src/index.js";

const { cases } = readFixture(new URL("fixtures/partial-penalized-cases.json", import.meta.url));

it.each(cases)("matches the reference: $name", ({ input, expected, tolerance }) => {
  const { x, y, offset, C, t, a, rho, lambdas, lassoLambdas, alternative, criterion, dispersion, ...rest } = input;
  const method = partialPenalizedTest({
    ...rest,
    contrast: C,
    nullValue: t,
    concavity: a,
    admmStep: rho,
    lambdaGrid: lambdas,
    lassoLambdaGrid: lassoLambdas,
    power: alternative && { shift: alternative.h, alpha: alternative.alpha },
    ...(input.family === "gaussian" && { criterion, dispersion }),
  });
  const { details } = infer({ x, y, offset }, method);
  const { full, reduced, ...tests } = expected;
  expectFields(details, tests, tolerance);
  for (const [name, { bestLambdas, ...fit }] of Object.entries({ full, reduced })) {
    expectFields(details[name], fit, tolerance, name);
    expect(bestLambdas).toContain(details[name].lambda);
  }
});

it("plans with the known powers of the papers' linear design", () => {
  const powers = (variance) =>
    [0, 0.1, 0.2, 0.4, 50].map((shift) => planTest({ covariance: [[variance]], shift: [shift], rows: 100 }).power);
  expectClose(powers(4 / 3), [0.05, 0.1393, 0.41, 0.9337, 1], { absolute: 5e-5 });
  expectClose(powers(2), [0.05, 0.109, 0.293, 0.8074, 1], { absolute: 5e-5 });
});

it("finds the fewest rows that reach the goal", () => {
  // (1.95996 + 0.84162)² × (4/3)/0.2² = 261.6.
  expect(planTest({ covariance: [[4 / 3]], shift: [0.2], rows: 100 }).sampleSize).toBe(262);
  const plan = (rows) =>
    planTest({
      covariance: [
        [2, 1],
        [1, 3],
      ],
      shift: [0.3, -0.1],
      rows,
      goal: 0.9,
      alpha: 0.01,
    });
  const { sampleSize } = plan(10);
  expect([plan(sampleSize - 1).power < 0.9, plan(sampleSize).power >= 0.9]).toEqual([true, true]);
  expect(planTest({ covariance: [[1]], shift: [0], rows: 9 }).sampleSize).toBe(Infinity);
});
