import { expect, it } from "vitest";
import { poissonDispersionWarnings } from "../src/index.js";

/** Forty counts about a fitted mean of 1, with 36 residual degrees of freedom: six fours, some zeros, and ones. */
function warningsWith(zeros) {
  const y = Float64Array.from({ length: 40 }, (_, i) => (i < 6 ? 4 : i < 6 + zeros ? 0 : 1));
  return poissonDispersionWarnings({ residual: y.map((count) => count - 1), variances: y.map(() => 1) }, 4, "");
}

// The excess Σ ((y − 1)² − y)/2 is zeros − 2. Its variance is that of a chi-square on 10 degrees of freedom, whose upper
// 0.5% point is 25.19, so the excess must pass 15.19.
it("warns from the upper 0.5% point of the excess", () => {
  expect([17, 18].map((zeros) => warningsWith(zeros).length)).toEqual([0, 1]);
});

it("reports Pearson's statistic over the residual degrees of freedom, 72/36, and its root", () => {
  expect(warningsWith(18)[0].message).toMatch(/vary 2(\.00)? times .* about 1\.41 times/);
});
