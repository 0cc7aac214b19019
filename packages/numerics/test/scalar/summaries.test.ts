import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../../test/support/expect.js";
import { adjustPValues, mean, median, quantile } from "../../src/scalar/index.js";

test("mean, median and quantile", () => {
  const values = Float64Array.of(10, 1, 4, 2);
  expect([mean(values), median(values), quantile(values, 0.25), quantile(values, 1)]).toEqual([4.25, 3, 1.75, 10]);
  expect(values[0]).toBe(10);
  expectInputError(() => median([]), /no values/);
});

test.each([
  ["bonferroni", [0.16, 0.04, 1, 0.12]],
  ["holm", [0.09, 0.04, 0.48, 0.09]],
  ["benjaminiHochberg", [0.16 / 3, 0.04, 0.48, 0.16 / 3]],
  ["benjaminiYekutieli", [1 / 9, 1 / 12, 1, 1 / 9]],
])("%s adjustment", (adjustment, expected) => {
  expectClose(adjustPValues([0.04, 0.01, 0.48, 0.03], adjustment), expected, { relative: 1e-14 });
});
