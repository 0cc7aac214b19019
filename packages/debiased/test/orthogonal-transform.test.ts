import { infer } from "@selinf/core";
import { createRandom, lawQuantile, median, normalCdf } from "@selinf/numerics";
import { checkMethod, gaussianDesign, linearResponse } from "@selinf/testkit";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose, expectFields, expectInputError } from "../../../test/support/expect.js";
import { debiasedLasso, orthogonalTransform } from "../src/index.js";
import {
  asReference,
  CLOSE,
  casesOf,
  field,
  forSeeds,
  ordinaryFit,
  prepared,
  regression,
  withColumn,
} from "./support.js";

const data = regression(1, 20, 30);
const run = (input, options = {}) => infer(input, orthogonalTransform({ sigma: 1, ...options }));
const modelsOf = (list) => list.map(({ columns }) => columns);

it.each(casesOf("orthogonal"))("reference: $name", ({ input, expected, tolerance }) => {
  const { x, y, delta, intercept, alpha, variance } = input;
  const { level, ...models } = input.models ?? {};
  const noise = variance.kind === "known" ? { sigma: Math.sqrt(variance.value) } : { fits: variance.fits };
  const result = infer(
    { x, y },
    orthogonalTransform({ delta, intercept, ...noise, models: { ...models, selectionLevel: level } }),
    { alpha },
  );
  const { sigma, modelSet } = result.details;
  const actual = {
    ...asReference(result),
    errorVariance: sigma ** 2,
    varianceFactor: field(result, "standardError").map((error) => (error / sigma) ** 2),
    leakageSumOfSquares: field(result, "leakageSumOfSquares"),
    leakageMax: field(result, "leakageMax"),
    models: modelSet && modelsOf(modelSet.models),
    refinedModels: modelSet && modelsOf(modelSet.models.filter(({ refined }) => refined)),
  };
  expectFields(actual, expected, tolerance);
  const closedForm = infer({ x, y }, orthogonalTransform({ delta, intercept, ...noise, leakageMax: false }));
  expectClose(field(closedForm, "leakageSumOfSquares"), expected.leakageSumOfSquares, tolerance);
});

it("equals one solve per column, against all columns or a chosen few", () =>
  forSeeds((seed) => {
    const { x, y } = regression(seed, 15, 25);
    const centered = prepared(x, false);
    for (const against of [undefined, [0, 1, 9]]) {
      const expected = [1, 5].map((j) => {
        const others = centered.subMatrixColumn((against ?? [...x[0].keys()]).filter((k) => k !== j));
        const q = solve(others.mmul(others.transpose()).add(Matrix.eye(15).mul(0.5)), centered.getColumnVector(j));
        return [q.dot(Matrix.columnVector(y)), q.norm()].map((value) => value / q.dot(centered.getColumnVector(j)));
      });
      expectClose(
        run({ x, y }, { delta: 0.5, columns: [1, 5], against }).effects.map(({ estimate, standardError }) => [
          estimate,
          standardError,
        ]),
        expected,
        CLOSE,
      );
    }
  }));

it("recovers a column, scales with x and delta, and keeps its accuracy in large units", () => {
  expectClose(run({ ...data, y: data.x.map((row) => row[4]) }).effects[4].estimate, 1, CLOSE);
  const x = data.x.map((row) => row.map((value) => 1e7 * value));
  const scaled = (delta: number) => field(run({ ...data, x }, { delta }), "estimate").map((value) => 1e7 * value);
  expectClose(scaled(1e14), field(run(data), "estimate"), CLOSE);
  expectClose(scaled(1), field(run(data, { delta: 1e-9 }), "estimate"), { absolute: 1e-8 });
});

it("is least squares for a tall design as delta vanishes, and simple regression for one column", () => {
  for (const [p, delta] of [
    [6, 1e-9],
    [1, 50],
  ]) {
    const tall = regression(2, 30, p);
    const { slopes, errors } = ordinaryFit(tall);
    expectClose(
      run(tall, { delta }).effects.map(({ estimate, standardError }) => [estimate, standardError]),
      slopes.map((slope, j) => [slope, errors[j]]),
      CLOSE,
    );
  }
});

describe("bias", () => {
  it("is bounded sharply by biasBound, in the user's units, and coverage follows from it", () => {
    for (const standardize of [false, true]) {
      const options = { standardize, columns: [0] };
      const theta = data.x[0].map((_, k) =>
        k === 0 ? 0 : Math.abs(run({ ...data, y: data.x.map((row) => row[k]) }, options).effects[0].estimate),
      );
      const supposedCoefficients = theta.map((value) => (value === Math.max(...theta) ? 3 : 0));
      const [plain] = run(data, { ...options, supposedCoefficients }).effects;
      const shift = (3 * Math.max(...theta)) / plain.standardError;
      expectClose(plain.coverage, normalCdf(1.959963984540054 - shift) - normalCdf(-1.959963984540054 - shift), CLOSE);
      const bounded = run(data, { ...options, supposedCoefficients, biasBound: 3 });
      expectClose(bounded.effects[0].interval[1] - plain.interval[1], 3 * Math.max(...theta), CLOSE);
      expect(bounded.effects[0].coverage).toBeGreaterThanOrEqual(0.95);
      expect(bounded.guarantee).toMatchObject({ accuracy: "heuristic", intervalAccuracy: "exact" });
    }
  });

  it("is corrected by transforming the standardised lasso's residual", () => {
    const { coefficients } = infer(data, debiasedLasso({ initial: { lambda: 0.3 }, nodewise: { lambda: 1 } })).details;
    const y = data.y.map((value, i) => value - data.x[i].reduce((sum, entry, j) => sum + entry * coefficients[j], 0));
    expectClose(
      field(run(data, { lassoCorrection: 0.3 }), "estimate"),
      field(run({ ...data, y }), "estimate").map((value, j) => value + coefficients[j]),
      CLOSE,
    );
  });

  it("leaks wholly between near copies", () => {
    const result = run(withColumn(data, (row, i) => row[3] + 1e-4 * Math.sin(i)));
    expect(result.effects[3].leakageMax).toBeCloseTo(1, 3);
  });
});

describe("variance and models", () => {
  const random = createRandom(4);
  const x = gaussianDesign(random, { rows: 160, columns: 300 });
  const wide = { x, y: linearResponse(random, x, [3, 0, 0, -3, 0, 3], 2).y };

  it("estimates sigma by refitting and from the encompassing model", () => {
    for (const sigma of ["refit", "encompassing"]) {
      const { details, effects } = run(wide, { sigma, studentT: true, columns: [0] });
      expectClose(details.sigma, 2, { relative: 3 / Math.sqrt(2 * details.df) });
      expectClose(
        effects[0].interval[1] - effects[0].estimate,
        lawQuantile({ family: "t", df: details.df }, 0.975) * effects[0].standardError,
        CLOSE,
      );
    }
  });

  it("scales the median z-score to that of a normal under nullEffects", () => {
    expectClose(median(field(run(wide, { sigma: "nullEffects" }), "statistic").map((z) => z * z)), 0.4549364, {
      relative: 1e-6,
    });
  });

  it("reduces on half the rows to a set that holds the true model", () => {
    const { encompassing, rows, models, shares } = run(wide, { modelSet: true, columns: [0] }).details.modelSet;
    expect(rows).toHaveLength(80);
    expect(modelsOf(models)).toContainEqual([0, 3, 5]);
    expect([0, 3, 5].map((j) => shares[encompassing.indexOf(j)])).toEqual([1, 1, 1]);
  });

  it("keeps more models at a lower level, as their p-values say", () => {
    const [low, high] = [0.001, 0.2].map(
      (selectionLevel) => run(regression(3, 30, 8), { models: { selectionLevel, maxSize: 8 } }).details.modelSet.models,
    );
    expect(low.length).toBeGreaterThan(high.length);
    expect(low.filter(({ pValue }) => pValue >= 0.2)).toEqual(high);
    expect(high.at(-1)).toMatchObject({ columns: [0, 1, 2, 3, 4, 5, 6, 7], pValue: 1 });
    expect(high.map(({ refined }) => refined)).toEqual(high.map(({ largestZ }) => largestZ <= 1.959964));
  });

  it("lists no models for an empty encompassing set", () =>
    expect(run(data, { models: { encompassing: [] } }).details.modelSet.models).toEqual([]));
});

it("conforms", () => {
  for (const options of [{}, { modelSet: true, lassoCorrection: true }, { biasBound: 2 }])
    expect(checkMethod(orthogonalTransform(options), regression(1, 40, 50)).effects).toHaveLength(50);
});

it.each([
  [data, { delta: 0 }, /delta/],
  [data, { sigma: -1 }, /sigma/],
  [withColumn(data, () => 2), { columns: [30] }, /"x30" is constant/],
  [{ ...data, y: data.y.map(() => 1) }, { sigma: "refit" }, /noise estimate is zero/],
  [withColumn(regression(1, 20, 4), (row) => row[0]), { delta: 1e-15 }, /lost in rounding/],
  [withColumn(data, (row) => row[0]), { models: { encompassing: [0, 30] } }, /duplicates/],
  [data, { models: { encompassing: [0, 1, 2], rows: [0, 1, 2, 3] } }, /too many for 4 test rows/],
  [data, { models: { encompassing: [0], rows: [0, 20] } }, /rows from 0 to 19/],
  [data, { models: { encompassing: [...Array(30).keys()], maxSize: 9 } }, /maxSize/],
  [data, { sigma: "refit", fits: [{ rows: [0, 1], columns: [0] }] }, /no residual degrees/],
  [data, { studentT: true }, /degrees of freedom/],
  [data, { lassoCorrection: true, biasBound: 1 }, /linear in `y`/],
])("refuses case %#", (input, options, message) => expectInputError(() => run(input, options), message));
