import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../../test/support/expect.js";
import {
  integrate,
  lawQuantile,
  lawTails,
  logDensity,
  logGamma,
  logSumExp,
  normalCdf,
  normalLogCdf,
  normalQuantile,
  normalQuantileOfLog,
} from "../../src/scalar/index.js";

test("the normal law keeps its digits far out", () => {
  const cdf = [7.619853024160527e-24, 6.220960574271784e-16, 0.15865525393145705, 0.9750021048517795, 0, 1];
  expectClose([-10, -8, -1, 1.96, -Infinity, Infinity].map(normalCdf), cdf, { relative: 2e-14 });
  expectClose(normalLogCdf(-40), -804.6084420137538, { relative: 1e-15 });
  expectClose(normalQuantile(0.975), 1.959963984540054, { relative: 1e-15 });
  for (const p of [1e-300, 1e-20, 0.01, 0.3, 0.4999, 0.49999999999, 0.9])
    expectClose(normalCdf(normalQuantile(p)), p, { relative: 1e-12 });
  for (const z of [-5000, -40, -1, 0.3, 9]) expectClose(normalQuantileOfLog(normalLogCdf(z)), z, { relative: 1e-14 });
  expectInputError(() => normalQuantile(1.5), /between 0 and 1/);
});

test.each([1e-100, 1e-12, 0.025, 0.4, 0.499])("quantiles at %d match their closed forms", (p) => {
  const actual = [
    { family: "t", df: 1 },
    { family: "t", df: 2 },
    { family: "chi", df: 2, scale: 3 },
    { family: "f", df1: 2, df2: 2 },
  ];
  const exact = [
    -1 / Math.tan(Math.PI * p),
    (2 * p - 1) / Math.sqrt(2 * p * (1 - p)),
    3 * Math.sqrt(-2 * Math.log1p(-p)),
    p / (1 - p),
  ];
  expectClose(
    actual.map((law) => lawQuantile(law, p)),
    exact,
    { relative: 1e-12 },
  );
});

test("t quantiles invert the tails at any degrees of freedom", () => {
  expectClose(lawQuantile({ family: "t", df: 10 }, 0.975), 2.228138851986274, { relative: 1e-14 });
  for (const df of [0.3, 3, 57.5, 1e4, 1e9])
    for (const p of [1e-30, 0.001, 0.3, 0.95])
      expectClose(lawTails({ family: "t", df }, lawQuantile({ family: "t", df }, p)).cdf, p, { relative: 1e-11 });
});

test.each([
  { family: "normal", sd: 2, mean: 1 },
  { family: "chi", df: 3, scale: 2, tilt: 1 },
  { family: "t", df: 4 },
  { family: "f", df1: 3, df2: 7 },
])("the $family density integrates to its tails", (law) => {
  const mass = (a, b) => integrate((x) => Math.exp(logDensity(law, x)), a, b, 24, 2);
  const chance = (a, b) => lawTails(law, a).sf - lawTails(law, b).sf;
  expectClose(mass(1, 2) / mass(2, 5), chance(1, 2) / chance(2, 5), { relative: 1e-12 });
});

test("logGamma and logSumExp", () => {
  expectClose([0.5, 3, 21].map(logGamma), [Math.log(Math.PI) / 2, Math.LN2, Math.log(2432902008176640000)], {
    absolute: 2e-14,
  });
  expectClose(logSumExp([-1000, -1000, -Infinity]), Math.LN2 - 1000, { relative: 1e-15 });
  expect(logSumExp([])).toBe(-Infinity);
});
