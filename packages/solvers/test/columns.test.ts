import { createRandom } from "@selinf/numerics";
import { gaussianDesign } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import {
  discreteResponseWarnings,
  glmLikelihood,
  leftOutWarnings,
  penalizedDesign,
  predictorOrder,
  prepareDesign,
  prepareUsableDesign,
  refit,
} from "../src/index.js";

const x = gaussianDesign(createRandom(1), { rows: 60, columns: 3 });
const awkward = { x: x.map(([a, b, c]) => [a, 7, b, 3 - 2 * a, c, 0, a + b, a]), names: [..."abcdefgh"] };

describe("unusable columns", () => {
  it("are the constants, and for selection all twins but the first", () => {
    expect(prepareUsableDesign(awkward).leftOut).toEqual([1, 5]);
    const design = prepareUsableDesign(awkward, {}, { twins: true });
    expect(design.leftOut).toEqual([1, 3, 5, 7]);
    expect(leftOutWarnings(design).map(({ message }) => message)).toEqual([
      expect.stringContaining('"b" and "f", which are constant'),
      expect.stringContaining('"a" stands for "d" and "h"'),
    ]);
  });

  it.each([
    [{ force: ["h"] }, [0, 1, 3, 5]],
    [{ force: ["d", "h"] }, [0, 1, 5]],
    [{ penaltyFactor: [1, 1, 1, 1, 1, 1, 1, 0.5] }, [0, 1, 3, 5]],
    [{ standardize: false }, [0, 1, 5, 7]],
    [{ intercept: false }, [5, 7]],
  ])("never include a forced column, or the twin that a penalty favours: %j", (options, leftOut) =>
    expect(penalizedDesign(awkward, options).design.leftOut).toEqual(leftOut),
  );
});

it("orders rows alike however they are sorted, scaled or shifted", () => {
  const random = createRandom(2);
  const rows = Array.from({ length: 80 }, () => [random.integer(3) - 1, random.integer(2), random.normal()]);
  const sorted = (given, change = (row) => row) =>
    predictorOrder(prepareDesign({ x: given.map(change) })).map((i) => given[i]);
  expect(sorted(rows.toReversed())).toEqual(sorted(rows));
  expect(sorted(rows, ([a, b, c]) => [a / 7, b + 1e12, 1e3 * c])).toEqual(sorted(rows));
});

it.each([
  [[0, 1, 1, 0], 1],
  [[2.5, -1, 2.5, 2.5], 1],
  [[1, 5, 3, 3, 2], 1],
  [[0, 140, 75, 300], 1],
  [[2523, 2551, 3100, 709], 0],
  [[0.5, 1, 2, 3], 0],
])("tells a discrete response: %j", (y, count) =>
  expect(discreteResponseWarnings(Float64Array.from(y))).toHaveLength(count),
);

describe("refit", () => {
  const random = createRandom(3);
  const coin = x.map(() => Number(random.uniform() < 0.5));
  const separatedIn = (family, y, extra) => {
    const design = prepareDesign({ x: x.map((row, i) => [...row, ...extra(i)]) });
    const model = { x: design.x, likelihood: glmLikelihood(family, Float64Array.from(y)), intercept: true };
    return refit(model, [...design.scales.keys()]).separated;
  };
  const level = (i) => (i % 4 === 0 && coin[i] === 0 ? 0 : 1 + (i % 3 === 0));

  it.each(["binomial", "poisson"])("names just the columns that run away: %s", (family) => {
    expect(separatedIn(family, coin, () => [])).toBeUndefined();
    expect(separatedIn(family, coin, (i) => [Number(level(i) === 0), Number(level(i) === 1)])).toEqual([3]);
    // Without events in the baseline, every contrast with it is infinite.
    expect(separatedIn(family, coin, (i) => [Number(level(i) === 1), Number(level(i) === 2)])).toEqual([3, 4]);
  });

  it("names every column under complete separation", () =>
    expect(
      separatedIn(
        "binomial",
        x.map(([a, b]) => Number(a + b > 0)),
        () => [],
      ),
    ).toEqual([0, 1, 2]));
});
