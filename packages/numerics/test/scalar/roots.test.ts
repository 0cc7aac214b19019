import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/expect.js";
import { ConvergenceError } from "../../src/errors.js";
import { findRoot, integrate, minimize, solveIncreasing } from "../../src/scalar/index.js";

test("findRoot is quick on a smooth function and survives jumps and infinities", () => {
  let calls = 0;
  const counted = (x) => {
    calls++;
    return x ** 3 - 2;
  };
  expectClose(findRoot(counted, 0, 2), Math.cbrt(2), { relative: 1e-15 });
  expect(calls).toBeLessThan(13);
  expectClose(
    findRoot((x) => (x < 0.3 ? Infinity : -1), 0, 1),
    0.3,
    { relative: 1e-15 },
  );
  expect(() => findRoot(Math.exp, 0, 1)).toThrow(ConvergenceError);
  expect(() => findRoot(Math.log, -1, 2)).toThrow(/NaN/);
});

test("solveIncreasing reaches distant roots and reports missing ones", () => {
  expectClose(
    solveIncreasing((x) => Math.asinh(x) + 100, 0, 1),
    -Math.sinh(100),
    { relative: 1e-13 },
  );
  expect(solveIncreasing((x) => Math.atan(x) - 2, 0, 1)).toBe(Infinity);
});

test("minimize finds smooth, kinked and boundary minima", () => {
  expectClose(minimize(Math.cos, 1, 6).x, Math.PI, { relative: 1e-7 });
  expectClose(minimize((x) => Math.abs(x - 0.2), -3, 1).x, 0.2, { absolute: 1e-7 });
  expectClose(minimize(Math.exp, 0, 1).value, 1, { absolute: 1e-9 });
});

test.each([1, 2, 7, 16, 64])("%d nodes integrate a polynomial of twice that order exactly", (points) => {
  expectClose(
    integrate((x) => x ** (2 * points - 1), 0, 1, points),
    1 / (2 * points),
    { relative: 1e-13 },
  );
});
