import { infer, toMatrix } from "@selinf/core";
import { createRandom, crossVector } from "@selinf/numerics";
import { checkMethod, gaussianDesign } from "@selinf/testkit";
import { Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";
import { expect, it } from "vitest";
import { expectClose, expectFields, expectInputError } from "../../../test/support/expect.js";
import { TrimmedNodewise } from "../src/doubly/nodewise.js";
import { decompose, trimMatrix } from "../src/doubly/trim.js";
import { doublyDebiased } from "../src/index.js";
import { asReference, CLOSE, casesOf, codes, field, forSeeds, ordinaryFit, regression, withColumn } from "./support.js";

const FIXED = { lambda: 0.3, lambdaNodewise: 0.15 };
const data = regression(1);
const rotation = (seed: number, size: number) =>
  new QrDecomposition(gaussianDesign(createRandom(seed), { rows: size, columns: size })).orthogonalMatrix;
const asMatrix = ({ rows, columns, data }) => Matrix.from1DArray(columns, rows, [...data]).transpose();

/** The trim of a matrix from a fresh singular value decomposition. */
function denseTrim(matrix: Matrix, count: number) {
  const { diagonal, leftSingularVectors } = new SingularValueDecomposition(matrix, { autoTranspose: true });
  const top = leftSingularVectors.subMatrix(0, matrix.rows - 1, 0, count - 1);
  return Matrix.eye(matrix.rows).sub(
    top
      .clone()
      .mulRowVector(diagonal.slice(0, count).map((value) => 1 - diagonal[count - 1] / value))
      .mmul(top.transpose()),
  );
}

it.each(casesOf("doubly"))("reference: $name", ({ input, expected, tolerance }) => {
  const { x, y, indices, rho, rhoNodewise, alpha, ...options } = input;
  const result = infer(
    { x, y },
    doublyDebiased({ ...options, columns: indices, trim: rho, trimNodewise: rhoNodewise }),
    { alpha },
  );
  const { trace, coefficients } = result.details;
  expectFields(
    {
      ...asReference(result),
      traceQ2: trace,
      initial: coefficients,
      thresholdNodewise: field(result, "thresholdNodewise"),
      nodewiseSupportSize: field(result, "nodewiseSize"),
    },
    expected,
    tolerance,
  );
});

it("trims by the secular equation as a fresh decomposition does, and solves the weighted lasso", () =>
  forSeeds((seed) => {
    const repeated = rotation(seed, 12).mulRowVector([9, 5, 5, 5, 3, 3, 2, 1, 1, 1, 1, 0.5]);
    const designs = [
      new Matrix(regression(seed, 12, 30).x),
      new Matrix(regression(seed, 25, 12).x),
      repeated,
      repeated.mmul(rotation(seed + 1, 12)),
    ];
    for (const x of designs) {
      const decomposition = decompose(toMatrix(x));
      const nodewise = new TrimmedNodewise(decomposition, 6, false);
      for (const j of [0, 2, 11]) {
        const expected = denseTrim(x.clone().removeColumn(j), 6).mmul(x);
        const trim = nodewise.trimWithout(j);
        expectClose(
          asMatrix(decomposition.basis)
            .mmul(asMatrix(trimMatrix(trim, decomposition.coordinates)))
            .to2DArray(),
          expected.to2DArray(),
          { absolute: 1e-9 },
        );
        const products = crossVector(toMatrix(x), nodewise.fit(j, trim, 0.05).score);
        expect(products[j]).toBeGreaterThan(0);
        const excess = products.map((value, k) =>
          k === j ? 0 : Math.abs(value) - 0.05 * Math.sqrt(x.rows) * expected.getColumnVector(k).norm(),
        );
        expect(Math.max(...excess)).toBeLessThan(1e-9);
      }
    }
  }, 4));

it("is unchanged by rotating the rows or reordering the columns, and scales with y", () =>
  forSeeds((seed) => {
    const { x, y } = regression(seed, 20, 30);
    const turn = rotation(seed, 20);
    const moved = {
      x: turn
        .mmul(new Matrix(x))
        .to2DArray()
        .map((row) => row.reverse()),
      y: turn.mmul(Matrix.columnVector(y)).mul(7).to1DArray(),
    };
    const plain = infer({ x, y }, doublyDebiased({ ...FIXED, intercept: false, columns: [0, 4] }));
    const other = infer(moved, doublyDebiased({ ...FIXED, lambda: 2.1, intercept: false, columns: [29, 25] }));
    for (const name of ["estimate", "standardError"])
      expectClose(
        field(other, name),
        field(plain, name).map((value) => 7 * value),
        { relative: 1e-7 },
      );
  }));

it("gives a column the same cross-validated result whatever else is asked, at a variance raised by a quarter or more", () => {
  const [alone, among] = [[3], [9, 3]].map((columns) => infer(data, doublyDebiased({ columns })).effects.at(-1));
  expectClose([alone.estimate, alone.standardError], [among.estimate, among.standardError], CLOSE);
  const given = infer(data, doublyDebiased({ columns: [3], lambdaNodewise: alone.lambdaNodewise })).effects[0];
  expectClose(given.standardError, alone.standardError, CLOSE);
  const simple = infer(data, doublyDebiased({ columns: [3], lambdaNodewise: 99 })).effects[0];
  expect((alone.standardError / simple.standardError) ** 2).toBeGreaterThanOrEqual(1.25);
});

it("is least squares with no trim and no penalties, for contrasts too", () => {
  const tall = regression(2, 30, 5);
  const { slopes, rss, covariance } = ordinaryFit(tall);
  const options = {
    trim: 0,
    trimNodewise: 0,
    lambda: 0,
    lambdaNodewise: 0,
    columns: [0, 3],
    contrasts: [{ columns: [1, 2], weights: [1, 1] }],
  };
  const result = infer(tall, doublyDebiased({ ...options, standardize: true }));
  expectClose(field(result, "estimate"), [slopes[0], slopes[3], slopes[1] + slopes[2]], CLOSE);
  expectClose(
    result.effects[2].standardError ** 2,
    (rss / 29) * (covariance.get(1, 1) + 2 * covariance.get(1, 2) + covariance.get(2, 2)),
    CLOSE,
  );
  expectClose(
    infer(tall, doublyDebiased({ ...options, noiseCorrection: true })).details.sigma ** 2,
    ((rss / 29) * 30) / 25,
    CLOSE,
  );
});

it("approximates by one shared trim only on request, as a heuristic", () => {
  const [own, shared] = [false, true].map((sharedTrim) => infer(data, doublyDebiased({ ...FIXED, sharedTrim })));
  expectClose(field(shared, "statistic"), field(own, "statistic"), { absolute: 0.5, relative: 0.1 });
  expectClose(field(shared, "thresholdNodewise"), Array(60).fill(own.details.threshold), CLOSE);
  expect([own, shared].map(({ guarantee }) => guarantee.accuracy)).toEqual(["asymptotic", "heuristic"]);
});

it("leaves a constant column out of the lassos, and warns of a light trim and of mixed units", () => {
  const method = doublyDebiased({ columns: [0, 1] });
  expectClose(
    field(
      infer(
        withColumn(data, () => 0.1),
        method,
      ),
      "statistic",
    ),
    field(infer(data, method), "statistic"),
    CLOSE,
  );
  expect(
    codes(
      infer(
        withColumn(data, (_, i) => i * i),
        doublyDebiased({ ...FIXED, trim: 0.05 }),
      ),
    ),
  ).toEqual(["fewTrimmed", "mixedUnits"]);
});

it("conforms", () => expect(checkMethod(doublyDebiased(), regression(1, 16, 18)).figures[0].values).toHaveLength(16));

it.each([
  [withColumn(data, () => 1), { columns: [60] }, /"x60" is constant/],
  [{ ...data, x: data.x.map((row) => row.map((_, j) => row[0] + j * row[1])) }, { columns: [0] }, /exceeds the rank/],
  [data, { lambdaNodewise: 0 }, /more rows than columns/],
  [data, { lambdaNodewise: [1, 2] }, /2 entries/],
  [data, { lambda: 0 }, /interpolates/],
  [data, { trim: 1 }, /trim/],
  [data, { columns: [60] }, /columns run from 0 to 59/],
])("refuses case %#", (input, options, message) =>
  expectInputError(() => infer(input, doublyDebiased({ ...FIXED, ...options })), message),
);
