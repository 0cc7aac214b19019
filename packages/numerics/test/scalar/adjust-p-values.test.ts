import { adjustLogPValues, adjustPValues } from "@selinf/numerics";
import { describe, it } from "vitest";
import { expectClose } from "../../../../test/support/expect.js";

const P = [0.04, 0.01, 0.6, 0.035];
const CLOSE = { relative: 1e-13 };
const HARMONIC = 25 / 12;
const STEPPED_UP = [0.16 / 3, 0.04, 0.6, 0.16 / 3];

// Worked from each procedure's definition, before the cap at 1.
describe.each([
  ["bonferroni", [0.16, 0.04, 2.4, 0.14]],
  ["holm", [0.105, 0.04, 0.6, 0.105]],
  ["benjaminiHochberg", STEPPED_UP],
  ["benjaminiYekutieli", STEPPED_UP.map((value) => value * HARMONIC)],
])("%s", (adjustment, uncapped) => {
  const expected = uncapped.map((value) => Math.min(1, value));

  it("adjusts p-values and their logarithms", () => {
    expectClose(adjustPValues(P, adjustment), expected, CLOSE);
    expectClose(adjustLogPValues(P.map(Math.log), adjustment), expected.map(Math.log), CLOSE);
  });

  it("keeps logarithms whose p-values would underflow", () => {
    const tiny = (p) => Math.log(p) - 5000;
    expectClose(adjustLogPValues(P.map(tiny), adjustment), uncapped.map(tiny), CLOSE);
  });

  it("takes the rest of a larger family to have p = 1", () => {
    expectClose(adjustPValues(P, adjustment, 7), adjustPValues([...P, 1, 1, 1], adjustment).slice(0, 4), CLOSE);
  });
});
