import { describe, expect, test } from "vitest";
import { readFixture } from "../../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../../test/support/expect.js";
import { carvedLimit, carvedTails, createRandom, lawTails, mapAffine, normalQuantile } from "../../src/scalar/index.js";

const { cases } = readFixture(new URL("../fixtures/carved-cases.json", import.meta.url));
const LINE = [[-Infinity, Infinity]];

describe("against 40-digit arithmetic", () => {
  test.each(cases)("$name", ({ input: { task, law, region, x, alpha }, expected, tolerance }) => {
    const limit = (tail) => carvedLimit(law, region, x, tail);
    const actual =
      task === "tails"
        ? carvedTails(law, region, x)
        : { lower: limit(alpha / 2), medianUnbiased: limit(0.5), upper: limit(1 - alpha / 2) };
    for (const [key, value] of Object.entries(expected)) {
      const absolute = Math.max(tolerance.absolute, tolerance.relative * Math.abs(value));
      expectClose(actual[key], value, { absolute }, key);
    }
  });
});

/** Laws over six orders of magnitude, half of them with df, and regions of up to three pieces near x or far from it. */
function problems(seed, count = 300) {
  const random = createRandom(seed);
  const size = (decades) => 10 ** (decades * (2 * random.uniform() - 1));
  return Array.from({ length: count }, (_, i) => {
    const sd = size(3);
    const x = sd * 3 * random.normal();
    const df = i % 2 ? 4 + 2 * Math.floor(30 * size(1.5)) : undefined;
    const law = { sd, noiseSd: sd * size(1), mean: x + sd * size(1.5) * random.normal(), df };
    const ends = Array.from({ length: 2 + 2 * (i % 3) }, () => x + sd * size(1) * random.normal()).sort(
      (a, b) => a - b,
    );
    if (i % 5 === 0) ends[0] = -Infinity;
    if (i % 7 === 0) ends[ends.length - 1] = Infinity;
    return { law, x, region: ends.flatMap((end, k) => (k % 2 ? [] : [[end, ends[k + 1]]])) };
  });
}

const logs = ({ logSf, logCdf }) => [logSf, logCdf];
const TEN_DIGITS = { relative: 1e-10, absolute: 1e-10 };

describe("properties", () => {
  test("the whole line gives the normal or t law", () => {
    for (const { law, x } of problems(1)) {
      const plain = law.df ? { family: "t", df: law.df } : { family: "normal", sd: 1 };
      expectClose(logs(carvedTails(law, LINE, x)), logs(lawTails(plain, (x - law.mean) / law.sd)), TEN_DIGITS);
    }
  });

  test("splitting a piece changes nothing", () => {
    for (const { law, region, x } of problems(2)) {
      const [[lower, upper], ...rest] = region;
      const cut = upper === Infinity ? Math.max(lower, x) + law.sd : Math.max((lower + upper) / 2, upper - law.sd);
      const split = [[lower, cut], [cut, upper], ...rest];
      expectClose(logs(carvedTails(law, split, x)), logs(carvedTails(law, region, x)), TEN_DIGITS);
    }
  });

  test("a shrinking piece tends to its point", () => {
    for (const { law, x } of problems(3)) {
      const point = x + 0.7 * law.noiseSd;
      const around = (half) => logs(carvedTails(law, [[point - half, point + half]], x));
      expectClose(around(1e-7 * law.noiseSd), around(0), TEN_DIGITS);
    }
  });

  test("a point gives the law of the part of the estimate that its copy does not hold", () => {
    for (const { law, x } of problems(4).filter(({ law }) => !law.df)) {
      const point = x - 1.3 * law.noiseSd;
      const share = law.sd ** 2 / (law.sd ** 2 + law.noiseSd ** 2);
      const rest = { family: "normal", mean: law.mean, sd: law.sd / Math.sqrt(1 - share) };
      const expected = lawTails(rest, (x - share * point) / (1 - share));
      expectClose(logs(carvedTails(law, [[point, point]], x)), logs(expected), TEN_DIGITS);
    }
  });

  test("reflection swaps the tails", () => {
    for (const { law, region, x } of problems(5)) {
      const mirrored = carvedTails({ ...law, mean: -law.mean }, mapAffine(region, 0, -1), -x);
      expectClose(logs(mirrored).reverse(), logs(carvedTails(law, region, x)), TEN_DIGITS);
    }
  });

  test("with a known sd no interval is longer than that of a point", () => {
    for (const { law, region, x } of problems(6).filter(({ law }) => !law.df)) {
      const length = carvedLimit(law, region, x, 0.975) - carvedLimit(law, region, x, 0.025);
      const bound = 2 * normalQuantile(0.975) * law.sd * Math.hypot(1, law.sd / law.noiseSd);
      expect(length / bound).toBeGreaterThan(0);
      expect(length / bound).toBeLessThan(1 + 1e-8);
    }
  });

  test("a limit is the mean at which the tail is reached", () => {
    for (const { law, region, x } of problems(7, 100)) {
      const mean = carvedLimit(law, region, x, 0.025);
      expectClose(carvedTails({ ...law, mean }, region, x).sf, 0.025, { relative: 1e-8 });
    }
  });
});

test("points beside a piece with length are ignored", () => {
  const law = { sd: 1, noiseSd: 0.5 };
  expect(
    carvedTails(
      law,
      [
        [-1, -1],
        [1, 2],
      ],
      0.3,
    ),
  ).toEqual(carvedTails(law, [[1, 2]], 0.3));
});

test("bad input is refused", () => {
  const law = { sd: 1, noiseSd: 0.5 };
  expectInputError(() => carvedTails({ sd: 1, noiseSd: 0 }, LINE, 0), /noiseSd/);
  for (const df of [2, 7, Infinity])
    expectInputError(() => carvedTails({ ...law, df }, LINE, 0), /even and at least 4/);
  expectInputError(() => carvedTails(law, [], 0), /one finite point/);
  expectInputError(
    () =>
      carvedTails(
        law,
        [
          [0, 0],
          [1, 1],
        ],
        0,
      ),
    /one finite point/,
  );
  expectInputError(
    () =>
      carvedTails(
        law,
        [
          [1, 2],
          [0, 1],
        ],
        0,
      ),
    /unsorted/,
  );
  expectInputError(() => carvedLimit(law, LINE, Number.NaN, 0.5), /`x`/);
  expectInputError(() => carvedLimit(law, LINE, 0, 1), /`tail`/);
});
