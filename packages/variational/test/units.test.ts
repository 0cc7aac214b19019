import { infer } from "@selinf/core";
import { expect, it } from "vitest";
import { variationalIntervals } from "../src/index.js";

/** The warnings on units for two orthogonal columns whose spreads are in this ratio. */
function warningsAt(ratio) {
  const x = Array.from({ length: 40 }, (_, i) => [i % 2 ? ratio : -ratio, i % 4 < 2 ? 1 : -1]);
  const y = x.map(([a, b], i) => a + b + Math.sin(i));
  return infer({ x, y }, variationalIntervals({ lambda: 0.1 })).warnings.filter(({ code }) => code === "unequalUnits");
}

it("warns of standard deviations over five times apart, and gives their ratio", () => {
  expect(warningsAt(4.9)).toEqual([]);
  expect(warningsAt(5.25)).toMatchObject([{ message: expect.stringContaining("up to 5.25 times") }]);
});
