import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readFixture } from "../../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../../test/support/expect.js";
import {
  intersect,
  lawTails,
  mapAffine,
  pivotLimit,
  truncatedLimit,
  truncatedTails,
  unionOf,
} from "../../src/scalar/index.js";

const { cases } = readFixture(new URL("../fixtures/truncated-cases.json", import.meta.url));
const standard = { family: "normal", sd: 1 };

describe("against 100-digit arithmetic", () => {
  test.each(cases)("$name", ({ input, expected, tolerance }) => {
    const { task, distribution, intervals, x, level, ...parameters } = input;
    const law = { family: distribution, ...parameters };
    const limit = (tail) => truncatedLimit(law, intervals, x, tail);
    const actual =
      task === "tails"
        ? truncatedTails(law, intervals, x)
        : { lower: limit((1 - level) / 2), medianUnbiased: limit(0.5), upper: limit((1 + level) / 2) };
    for (const [key, value] of Object.entries(expected)) {
      const absolute = Math.max(tolerance.absolute, tolerance.relative * Math.abs(value));
      expectClose(actual[key], value, { absolute }, key);
    }
  });
});

describe("properties", () => {
  const truncation = fc
    .tuple(
      fc.uniqueArray(fc.integer({ min: 1, max: 60000 }), { minLength: 2, maxLength: 8 }),
      fc.nat(),
      fc.integer({ min: 1, max: 99 }),
    )
    .map(([points, pick, percent]) => {
      const ends = points.map((point) => point / 997).sort((a, b) => a - b);
      const region = ends.flatMap((end, i) => (i % 2 ? [[ends[i - 1], end]] : []));
      const [lower, upper] = region[pick % region.length];
      return { region, x: lower + ((upper - lower) * percent) / 100 };
    });
  const df = fc.integer({ min: 1, max: 300 });
  const shift = fc.integer({ min: -500, max: 500 }).map((value) => value / 7);
  const anyLaw = fc.oneof(
    shift.map((mean) => ({ family: "normal", sd: 1.5, mean })),
    fc.tuple(df, shift).map(([df, tilt]) => ({ family: "chi", df, scale: 2, tilt })),
    df.map((df) => ({ family: "t", df })),
    fc.tuple(df, df).map(([df1, df2]) => ({ family: "f", df1, df2 })),
  );
  const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 });
  const expectSame = (a, b) =>
    expectClose([a.logSf, a.logCdf], [b.logSf, b.logCdf], { relative: 1e-10, absolute: 1e-300 });

  test("the tails sum to 1, and splitting intervals changes nothing", () =>
    check(anyLaw, truncation, (law, { region, x }) => {
      const tails = truncatedTails(law, region, x);
      expectClose(tails.sf + tails.cdf, 1, { absolute: 1e-15 });
      const halves = region.flatMap(([a, b]) => [
        [a, (a + b) / 2],
        [(a + b) / 2, b],
      ]);
      expectSame(truncatedTails(law, halves, x), tails);
    }));

  test("reflection swaps the tails", () =>
    check(df, truncation, (df, { region, x }) => {
      for (const law of [standard, { family: "t", df }]) {
        const { logSf, logCdf } = truncatedTails(law, mapAffine(region, 0, -1), -x);
        expectSame({ logSf: logCdf, logCdf: logSf }, truncatedTails(law, region, x));
      }
    }));

  test("a tilted chi with one degree of freedom is a normal", () =>
    check(shift, truncation, (mean, { region, x }) => {
      expectSame(
        truncatedTails({ family: "chi", df: 1, tilt: mean }, region, x),
        truncatedTails({ ...standard, mean }, region, x),
      );
    }));

  test("the square of t is F", () =>
    check(df, truncation, (df, { region, x }) => {
      const t = truncatedTails({ family: "t", df }, unionOf([...region, ...mapAffine(region, 0, -1)]), x);
      const f = truncatedTails(
        { family: "f", df1: 1, df2: df },
        region.map(([a, b]) => [a * a, b * b]),
        x * x,
      );
      expectClose(t.logSf + Math.LN2, f.logSf, { absolute: 1e-9 });
    }));

  test("the tail at a limit is the one asked for", () =>
    check(df, truncation, fc.constantFrom(1e-6, 0.025, 0.5, 0.95), (df, { region, x }, tail) => {
      const mean = truncatedLimit(standard, region, x, tail);
      expectClose(truncatedTails({ ...standard, mean }, region, x).sf, tail, { relative: 1e-9 });
      const tilt = truncatedLimit({ family: "chi", df }, region, x, tail);
      expectClose(truncatedTails({ family: "chi", df, tilt }, region, x).sf, tail, { relative: 1e-8 });
    }));
});

test("a point on the edge of the region has one empty tail and infinite limits", () => {
  expect(truncatedTails(standard, [[1, 2]], 1)).toEqual({ sf: 1, cdf: 0, logSf: 0, logCdf: -Infinity });
  expect(truncatedLimit(standard, [[1, 2]], 1, 0.975)).toBe(-Infinity);
  expect(truncatedLimit(standard, [[1, 2]], 2, 0.025)).toBe(Infinity);
});

test("pivotLimit inverts a Cauchy pivot, and is infinite where a pivot levels off", () => {
  const cauchy = (centre) => lawTails({ family: "t", df: 1 }, 3 - centre);
  expectClose(pivotLimit(cauchy, 3, 1, 1e-4), 3 - 1 / Math.tan(Math.PI * 1e-4), { relative: 1e-11 });
  const bounded = (centre) => lawTails(standard, -Math.tanh(centre));
  expect([0.01, 0.99].map((tail) => pivotLimit(bounded, 0, 1, tail))).toEqual([-Infinity, Infinity]);
});

test.each([
  [standard, intersect([[0, 1]], [[2, 3]]), 0, /empty/],
  [standard, [[1, 1]], 1, /length zero/],
  [
    standard,
    [
      [0, 2],
      [1, 3],
    ],
    1,
    /overlap/,
  ],
  [standard, [[0, Number.NaN]], 1, /no interval/],
  [standard, [[0, 2]], Number.NaN, /`x`/],
  [{ family: "normal", sd: 0 }, [[0, 2]], 1, /`sd`/],
  [{ family: "t", df: -1 }, [[0, 2]], 1, /`df`/],
  [{ family: "chi", df: 2 }, [[-1, 2]], 1, /negative/],
  [{ family: "beta" }, [[0, 1]], 1, /unknown/],
])("refuses %j on %j", (law, region, x, message) => expectInputError(() => truncatedTails(law, region, x), message));
