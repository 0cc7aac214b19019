import { infer } from "@selinf/core";
import { prepareDesign } from "@selinf/solvers";
import { checkMethod } from "@selinf/testkit";
import { inverse, Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { expectClose, expectFields, expectInputError } from "../../../test/support/expect.js";
import { moce } from "../src/index.js";
import { correctionScores } from "../src/moce/correction.js";
import {
  asReference,
  CLOSE,
  casesOf,
  codes,
  field,
  forSeeds,
  ordinaryFit,
  prepared,
  regression,
  withColumn,
  withDraws,
} from "./support.js";

const initial = { lambda: 0.5 };
const data = regression(1);
const contrastsOf = (matrix: number[][]) => matrix.map((weights) => ({ columns: [...weights.keys()], weights }));

it.each(casesOf("moce"))("reference: $name", ({ input, expected, tolerance }) => {
  const { x, y, level, permutation, groups, regions, ...options } = input;
  const method = moce({
    ...options,
    testGroups: groups,
    regions: regions.map((region) => ({ contrasts: contrastsOf(region.matrix), nullValue: region.null })),
  });
  const result = withDraws(method, { x, y }, { permutation }, 1 - level);
  const tests = result.details.groupTests.map((test) => ({ ...test, pScaledChiSquare: test.pValue }));
  expectFields({ ...asReference(result), groups: tests }, expected, tolerance);
});

it.each([12, 45])("has the correction of the paper's block-triangular formula, with %i columns", (p) => {
  const { x } = regression(2, 25, p);
  const standardized = prepared(x);
  const lower = standardized.transpose().mmul(standardized).div(25);
  for (let i = 0; i < p; i++) {
    lower.set(i, i, lower.get(i, i) + (i < 4 ? 0.01 : 0.3));
    for (let j = 4; j < p && i < 4; j++) lower.set(i, j, 0);
  }
  const scoreOf = correctionScores(prepareDesign({ x }), [0, 1, 2, 3], 0.01, 0.3);
  expectClose(
    x[0].map((_, j) => scoreOf(j)),
    inverse(lower).mmul(standardized.transpose()).div(25).to2DArray(),
    CLOSE,
  );
});

it("expands by the forward picks of brute-force least squares", () =>
  forSeeds((seed) => {
    const { x, y } = regression(seed, 30, 20);
    const { forward, expanded, coefficients } = infer({ x, y }, moce({ initial })).details;
    for (const [step, j] of forward.entries()) {
      const earlier = forward.slice(0, step);
      const rss = x[0].map((_, k) =>
        earlier.includes(k)
          ? Infinity
          : ordinaryFit({ x: x.map((row) => [...earlier, k].map((at) => row[at])), y }).rss,
      );
      expect(j).toBe(rss.indexOf(Math.min(...rss)));
    }
    expect(expanded).toEqual(expect.arrayContaining([...coefficients.keys()].filter((j) => coefficients[j] !== 0)));
  }, 4));

it("is least squares on the expanded model at tauA 0, whatever tauC and the units", () => {
  for (const [tauC, unit] of [
    [1e-4, 1],
    [5, 1e4],
  ]) {
    const x = data.x.map((row) => row.map((value, j) => (j === 0 ? unit * value : value)));
    const { effects, details } = infer({ ...data, x }, moce({ initial, tauA: 0, tauC }));
    const { slopes, errors } = ordinaryFit({ x: x.map((row) => details.expanded.map((j) => row[j])), y: data.y });
    const inside = effects.filter(({ expanded }) => expanded);
    expectClose(
      inside.map(({ estimate, standardError }) => [estimate, standardError / details.sigma]),
      slopes.map((slope, at) => [slope, errors[at]]),
      CLOSE,
    );
  }
});

it("has joint tests that reduce to the z test, and regions that ignore how their rows are mixed", () => {
  const regions = [
    [[0, 0, 1]],
    [
      [1, 0, 0],
      [0, 1, 1],
    ],
    [
      [2, 1, 1],
      [1, -3, -3],
    ],
  ].map((matrix) => ({ contrasts: contrastsOf(matrix) }));
  const { effects, details } = infer(data, moce({ initial, regions, testGroups: [[2], [...data.x[0].keys()]] }));
  const [single, pair, mixed] = details.regions;
  expectClose(
    [single.statistic, single.shape[0][0], single.quantile],
    [effects[2].statistic ** 2, effects[2].standardError ** 2, 3.841458820694124],
    CLOSE,
  );
  expectClose(details.groupTests[0].pValue, effects[2].pValue, CLOSE);
  expectClose(mixed.statistic, pair.statistic, CLOSE);
  const scoreOf = correctionScores(prepareDesign(data), details.expanded, 1e-6, 1e-4);
  const rows = new Matrix(effects.map((_, j) => [...scoreOf(j)]));
  const total = prepareDesign(data).scales.reduce(
    (sum, scale, j) => sum + ((scale * effects[j].estimate) / details.sigma) ** 2,
    0,
  );
  expectClose(
    details.groupTests[1].wPlain,
    (total - rows.norm() ** 2) / (Math.SQRT2 * rows.mmul(rows.transpose()).norm()),
    CLOSE,
  );
});

it("flags the screened and the shrunken intervals, but not the random picks", () => {
  const result = infer(data, moce({ initial, eta: 0.2 }));
  const { forward, expanded, coefficients } = result.details;
  const expected = coefficients.map((value, j) =>
    !expanded.includes(j) ? "shrunken" : value !== 0 || forward.includes(j) ? "screened" : undefined,
  );
  expect(field(result, "caution")).toEqual(expected);
  expect(expected).toContain(undefined);
  expect(codes(result)).toEqual([]);
  expect(result.guarantee.assumptions.join()).toMatch(/"screened".*"shrunken"/);
  expect(codes(infer(data, moce({ initial, columns: [0] })))).toEqual(["screened"]);
});

it("finds both ridges by the slope rule, on its grid, as a heuristic", () => {
  const { details, guarantee } = infer(
    regression(3, 100, 150),
    moce({ initial: { lambda: 0.25 }, tauA: "slope", tauC: "slope" }),
  );
  for (const tau of [details.tauA, details.tauC])
    expectClose(2 * Math.log10(tau), Math.round(2 * Math.log10(tau)), { absolute: 1e-9 });
  expect(details.tauC).toBeLessThan(0.01);
  expect(guarantee.accuracy).toBe("heuristic");
});

it("takes an empty or a complete expanded model, and warns of duplicates", () => {
  expect(infer(data, moce({ initial: { lambda: 99 }, eta: 0 })).details.expanded).toEqual([]);
  const tall = regression(1, 30, 5);
  expectClose(
    field(infer(tall, moce({ initial, expanded: [0, 1, 2, 3, 4], tauA: 0 })), "estimate"),
    ordinaryFit(tall).slopes,
    CLOSE,
  );
  expect(
    codes(
      infer(
        withColumn(data, (row) => row[0]),
        moce({ initial }),
      ),
    ),
  ).toContain("duplicateColumns");
});

it("cuts the default expansion, with a warning, where it would outgrow the rows", () => {
  const result = infer(regression(1, 30, 700), moce({ initial: { lambda: 0.8 } }));
  expect(result.details.expanded).toHaveLength(15);
  expect(codes(result)).toContain("expansionCut");
});

it("conforms", () =>
  expect(checkMethod(moce({ testGroups: [[4, 5]] }), regression(1, 40, 45)).effects).toHaveLength(45));

it.each([
  [{ eta: 0.9 }, /too large/],
  [{ tauC: 0 }, /`tauC` must be larger/],
  [
    {
      regions: [
        {
          contrasts: contrastsOf([
            [1, 1],
            [2, 2],
          ]),
        },
      ],
    },
    /singular covariance/,
  ],
  [{ regions: [{ contrasts: contrastsOf([[1]]), nullValue: [1, 2] }] }, /nullValue/],
  [{ regions: [{}] }, /must be a list/],
  [{ testGroups: [[]] }, /no column/],
  [{ testGroups: [[3, 3]] }, /twice/],
  [{ initial: { lambda: 99 }, tauA: "slope" }, /slope rule finds no/],
])("refuses case %#", (options, message) =>
  expectInputError(() => infer(data, moce({ initial, ...options })), message),
);
