import { infer } from "@selinf/core";
import { crossVector, dot } from "@selinf/numerics";
import { prepareDesign } from "@selinf/solvers";
import { checkMethod } from "@selinf/testkit";
import { expect, it } from "vitest";
import { expectClose, expectFields, expectInputError } from "../../../test/support/expect.js";
import { columnScore } from "../src/common/scores.js";
import { contrastTargets } from "../src/common/targets.js";
import { projectionDirection } from "../src/index.js";
import { fitNode } from "../src/nodewise/fit-nodes.js";
import { directionFinder } from "../src/projection/directions.js";
import { CLOSE, casesOf, codes, field, forSeeds, ordinaryFit, regression, withColumn, withDraws } from "./support.js";

const initial = { lambda: 0.3 };
const data = regression(1);
const targetOf = (support: number[], values: number[]) => ({ name: "t", index: 0, support, values });
const scoreOf = (design, strong, c1, target, c2) => directionFinder(design, strong, c1, 1)(target, [c2])[0];

it.each(casesOf("projection"))("reference: $name", ({ input, expected, tolerance }) => {
  const { x, y, level, method, targets, resamples, ...options } = input;
  const contrasts = targets.map(({ indices, weights }) => ({ columns: indices, weights }));
  const result = withDraws(
    projectionDirection({
      ...options,
      initial: { sigma: "rss/n", ...options.initial },
      estimator: method,
      contrasts,
      draws: resamples?.length,
    }),
    { x, y },
    { integers: resamples },
    1 - level,
  );
  const design = prepareDesign({ x });
  const actual = contrastTargets(contrasts, {}, design.scales, "contrasts").map((target, at) => {
    const effect = result.effects[at];
    const score = scoreOf(design, result.details.strong, options.c1 ?? Infinity, target, effect.c2 ?? options.c2);
    return {
      ...effect,
      z: effect.statistic,
      lower: effect.interval[0],
      upper: effect.interval[1],
      direction: score.map((value) => value * y.length),
    };
  });
  expectFields({ ...result.details, targets: actual }, expected, tolerance);
});

it("meets its constraints, and no feasible change lowers the primal objective", () =>
  forSeeds((seed) => {
    const design = prepareDesign(regression(seed, 30, 150, 0.8));
    const [strong, target] = [[0, 1, 2, 40], targetOf([1, 7, 9], [0.5, -2, 1])];
    const products = (score) => crossVector(design.x, score);
    const objective = (score) => {
      const bound = (isStrong: boolean) =>
        Math.max(
          ...products(score).map((value, k) =>
            !target.support.includes(k) && strong.includes(k) === isStrong ? Math.abs(value) : 0,
          ),
        );
      return (8 * bound(true) ** 2 + 2 * bound(false) ** 2) / Math.log(150) + dot(score, score);
    };
    const [own, exact, other] = [
      [8, 2],
      [Infinity, 2],
      [1, 9],
    ].map(([c1, c2]) => scoreOf(design, strong, c1, target, c2));
    for (const score of [own, exact])
      expectClose(
        target.support.map((k) => products(score)[k]),
        target.values,
        CLOSE,
      );
    expectClose(
      [0, 2, 40].map((k) => products(exact)[k]),
      [0, 0, 0],
      CLOSE,
    );
    for (const rival of [exact, other]) {
      for (const share of [-1e-3, 1e-3])
        expect(objective(own.map((value, i) => value + share * (rival[i] - value)))).toBeGreaterThan(objective(own));
    }
    expectClose(scoreOf(design, strong, 1e9, target, 2), exact, { absolute: 1e-7 });
    expectClose(
      scoreOf(design, strong, 8, targetOf([1, 7, 9], [-1.5, 6, -3]), 2),
      own.map((value) => -3 * value),
      CLOSE,
    );
  }));

it("does not depend on which of two equal weights is the pivot", () => {
  const design = prepareDesign(data);
  expectClose(
    scoreOf(design, [0], 8, targetOf([3, 4], [1, -1]), 2),
    scoreOf(design, [0], 8, targetOf([4, 3], [-1, 1]), 2),
    CLOSE,
  );
});

it("lies on the nodewise lasso's path with one group, and lengthens as the constant grows", () => {
  const design = prepareDesign(data);
  const scores = directionFinder(design, [], 8, 1000)(targetOf([5], [1]), [1e-9, 0.5, 2, 20]);
  expectClose(
    scores[0],
    design.x.data.slice(200, 240).map((value) => value / 40),
    { absolute: 1e-9 },
  );
  const lengths = scores.map((score) => dot(score, score));
  expect(lengths).toEqual([...lengths].sort((a, b) => a - b));
  const bound = Math.max(...crossVector(design.x, scores[2]).map((value, k) => (k === 5 ? 0 : Math.abs(value))));
  // The penalty is the bound over the programme's optimal value.
  const lambda = bound / (40 * ((2 * bound ** 2) / Math.log(60) + lengths[2]));
  expectClose(scores[2], columnScore(design.x, 5, fitNode(design.gram, 5, lambda)), CLOSE);
});

it("tends to least squares for large constants", () => {
  const tall = regression(2, 40, 6);
  expectClose(
    field(infer(tall, projectionDirection({ initial, c1: 1e10, c2: 1e10 })), "estimate"),
    ordinaryFit(tall).slopes,
    { absolute: 1e-7 },
  );
});

it("is, as MBRP, unmoved by signal on the strong columns, and warns when few are strong", () => {
  const method = projectionDirection({ initial, estimator: "mbrp", strong: [0, 1], columns: [2, 30] });
  const y = data.y.map((value, i) => value + 5 * data.x[i][0] - data.x[i][1]);
  expectClose(field(infer({ ...data, y }, method), "estimate"), field(infer(data, method), "estimate"), CLOSE);
  expect(
    codes(infer(data, projectionDirection({ initial: { lambda: 0.1 }, estimator: "mbrp", strong: [], columns: [0] }))),
  ).toContain("missedSignals");
});

it("labels the bootstrap a heuristic, and warns when no constant is admissible", () => {
  const result = infer(
    regression(1, 40, 60, 0.9),
    projectionDirection({ initial: { lambda: 0.3, sigma: 0.1 }, c2: "bootstrap", columns: [0], draws: 30 }),
  );
  expect(result.guarantee.accuracy).toBe("heuristic");
  expect(result.effects[0].bootstrapCoverage).toHaveLength(50);
  expect(codes(result)).toContain("noAdmissibleConstant");
});

it("conforms", () => {
  for (const options of [{}, { estimator: "mbrp", c2Grid: [1, 2], draws: 5 }])
    expect(checkMethod(projectionDirection(options), regression(1, 25, 30)).effects).toHaveLength(30);
});

it("warns of duplicates, whose sum alone can be estimated", () => {
  const copied = withColumn(data, (row) => row[0]);
  const run = (weights: number[]) =>
    infer(copied, projectionDirection({ initial, contrasts: [{ columns: [0, 60], weights }] }));
  expect(codes(run([1, 1]))).toContain("duplicateColumns");
  expect(run([1, 1]).effects[0].pValue).toBeLessThan(0.001);
  expect(run([1, -1]).effects).toEqual([{ name: "x0 − x60", index: 61 }]);
});

it.each([
  [{ estimator: "mbrp", strong: [...Array(40).keys()] }, /infeasible direction/],
  [{ c1: 0 }, /c1/],
  [{ c2: 1, c2Grid: [1] }, /only when/],
  [{ c2Grid: [] }, /empty/],
])("refuses case %#", (options, message) =>
  expectInputError(() => infer(data, projectionDirection({ initial, ...options })), message),
);
