import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../../test/support/expect.js";
import { complement, contains, intersect, mapAffine, quadraticSet, unionOf } from "../../src/scalar/index.js";

const whole = fc.integer({ min: -9, max: 9 });
const end = fc.oneof(whole, whole, fc.constantFrom(-Infinity, Infinity));
const intervals = fc.array(fc.tuple(end, end), { maxLength: 5 });

test("set operations agree with membership", () => {
  const property = fc.property(intervals, intervals, whole, (first, second, point) => {
    const [a, b, x] = [unionOf(first), unionOf(second), point + 0.5];
    expect(a.flat().every((value, i, ends) => i === 0 || ends[i - 1] < value)).toBe(true);
    expect(contains(a, x)).toBe(first.some(([lower, upper]) => lower < x && x < upper));
    expect(contains(intersect(a, b), x)).toBe(contains(a, x) && contains(b, x));
    expect(contains(complement(a), x)).toBe(!contains(a, x));
    expect(contains(mapAffine(a, 3, -2), 3 - 2 * x)).toBe(contains(a, x));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("quadraticSet is where the quadratic is not negative, at any scale", () => {
  const property = fc.property(
    whole,
    whole,
    whole,
    whole,
    fc.constantFrom(1, 1e200, 1e-200),
    (a, b, c, point, unit) => {
      const t = point / Math.PI + 0.01;
      expect(contains(quadraticSet(a * unit, b * unit, c * unit), t)).toBe(a * t * t + b * t + c >= 0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expectClose(quadraticSet(-1, 1e9, -1), [[1e-9, 1e9]], { relative: 1e-15 });
});
