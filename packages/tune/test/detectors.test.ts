import { createContext } from "@selinf/core";
import { mean } from "@selinf/numerics";
import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { binarySegmentation, mosum, pelt, seededSegmentation, wildSegmentation } from "../src/index.js";
import { range, rowsOf, steps } from "./support.js";

const DETECTORS = [binarySegmentation(), wildSegmentation(), seededSegmentation(), pelt(), mosum({ window: 20 })];

test("pruned PELT reaches the optimum of unpruned dynamic programming", () => {
  for (let seed = 0; seed < 120; seed++) {
    const [n, minLength, sizePenalty] = [90, 1 + (seed % 12), 0.3 + (seed % 5)];
    const columns = seed % 7 ? [steps(seed, n, 13, 2)] : [steps(seed, n, 13, 2), steps(-seed - 1, n, 20, 1)];
    const cost = (start, end) =>
      columns.reduce((total, column) => {
        const level = mean(column.slice(start, end));
        return total + column.slice(start, end).reduce((sum, value) => sum + (value - level) ** 2 / 2, 0);
      }, sizePenalty);
    const best = [0];
    for (const end of range(1, n))
      best.push(Math.min(...range(0, end - minLength).map((start) => best[start] + cost(start, end))));
    const cuts = [
      0,
      ...pelt({ sigma: 1, minLength, sizePenalty }).select({ values: rowsOf(...columns) }).changepoints,
      n,
    ];
    expect(cuts.slice(1).every((end, k) => end - cuts[k] >= minLength)).toBe(true);
    expectClose(
      cuts.slice(1).reduce((sum, end, k) => sum + cost(cuts[k], end), 0),
      best[n],
      { relative: 1e-10 },
    );
  }
});

test.each(DETECTORS)("$name finds clear steps in one column, in many, and in a regression", (detector) => {
  const finds = (data) => {
    const { changepoints } = detector.select(data);
    for (const truth of [100, 200]) expect(changepoints.some((position) => Math.abs(position - truth) <= 5)).toBe(true);
    expect(changepoints.length).toBeLessThan(8);
  };
  finds({ values: steps(1, 300, 100, 4) });
  finds({ values: rowsOf(...range(1, 30).map((seed) => steps(seed, 300, 100, 1))) });
  const x = steps(2, 300).map(Math.sign);
  finds({ values: steps(3, 300).map((noise, i) => noise + (i >= 100 && i < 200 ? 4 : 0) * x[i]), x: rowsOf(x) });
});

test("seeded and wild intervals find a short bump that binary segmentation misses", () => {
  const values = steps(5, 2000).map((noise, i) => noise + (i >= 1000 && i < 1010 ? 4 : 0));
  expect(binarySegmentation().select({ values }).changepoints).toEqual([]);
  expect(seededSegmentation().select({ values }).changepoints).toEqual([1000, 1010]);
  expect(wildSegmentation().select({ values }, createContext({ seed: 2 })).changepoints).toEqual([1000, 1010]);
});

test("without noise a segmentation stops at the real changes, and ties go to the earliest", () => {
  const values = range(0, 29).map((i) => (i >= 10 && i < 20 ? 0.7 : 0.1));
  expect(binarySegmentation({ steps: 5 }).select({ values }).order).toEqual([10, 20]);
  expect(seededSegmentation({ criterion: "bic" }).select({ values }).changepoints).toEqual([10, 20]);
  expect(binarySegmentation({ threshold: 0.1, maxSteps: 1 }).select({ values }).order).toEqual([10]);
});

test.each([
  [() => binarySegmentation({ steps: 2, threshold: 1 }), /`steps` or `threshold`/],
  [() => pelt({ penalty: 2 }), /Unknown option/],
  [() => mosum({}), /`window` is required/],
  [() => mosum({ window: 5 }).select({ values: [1, 2, 3] }), /needs 10 observations/],
  [() => pelt().select({ values: [1, 1, 1, 1] }), /estimate of sigma .* is 0/],
  [() => pelt().select({ values: [1, Number.NaN] }), /row 1/],
])("bad input %#", (call, message) => expectInputError(call, message));
