import { reweight } from "@selinf/solvers";
import { expect, it } from "vitest";

// One orthonormal column with z = 1.5, under MCP with lambda 1 and concavity 2. A step takes b to (1 + b)/2, so from 0
// the k-th fit is 1 − 2^−k, and the limit is the firm threshold (z − 1)/(1 − 1/2) = 1.
const softThreshold = (weights) => ({ coefficients: weights.map((weight) => Math.max(1.5 - weight, 0)) });
const slopesAt = (coefficients) => coefficients.map((b) => Math.max(1 - Math.abs(b) / 2, 0));

it.each([
  ["stops unsettled after one step", 0, { maxSteps: 1 }, 0.5, false],
  ["stops unsettled after three", 0, { maxSteps: 3 }, 0.875, false],
  ["reaches the firm threshold", 0, { maxSteps: 100, tolerance: 2 ** -41 }, 1 - 2 ** -40, true],
  ["settles on its last step", 0, { maxSteps: 3, tolerance: 1 / 16 }, 0.875, true],
  ["takes the first weights from the start", 1, { maxSteps: 1 }, 1, true],
  ["takes later weights from a jump", 0, { maxSteps: 2, jump: () => Float64Array.of(1) }, 1, true],
  ["goes on where there is no jump", 0, { maxSteps: 2, jump: () => undefined }, 0.75, false],
])("%s", (_, start, options, coefficient, settled) => {
  expect(reweight(softThreshold, slopesAt, Float64Array.of(start), options)).toEqual({
    fit: { coefficients: Float64Array.of(coefficient) },
    settled,
  });
});

it("has not settled while any one weight moves", () => {
  expect(reweight(softThreshold, slopesAt, Float64Array.of(1, 0), { maxSteps: 2 }).settled).toBe(false);
});
