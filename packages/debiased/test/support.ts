import { checkAnyData, createContext } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { predictorOrder, prepareDesign } from "@selinf/solvers";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { readFixture } from "../../../test/support/data.js";

export const CLOSE = { relative: 1e-8, absolute: 1e-10 };

export const casesOf = (name: string) => readFixture(new URL(`./fixtures/${name}-cases.json`, import.meta.url)).cases;

export const forSeeds = (check: (seed: number) => void, numRuns = 8) =>
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => void check(seed)),
    { seed: 1, numRuns },
  );

/** Toeplitz columns of unequal spreads and means, with signals on the first three. */
export function regression(seed: number, rows = 40, columns = 60, correlation = 0.5) {
  const random = createRandom(seed);
  const plain = gaussianDesign(random, { rows, columns, correlation });
  const { y } = linearResponse(random, plain, [2, -1.5, 1].slice(0, columns));
  return { x: plain.map((row) => row.map((value, j) => (1 + (j % 3) / 2) * value + j)), y };
}

export const withColumn = (data, value: (row: number[], i: number) => number) => ({
  ...data,
  x: data.x.map((row, i) => [...row, value(row, i)]),
});

export const field = (result, name: string) => result.effects.map((effect) => effect[name]);
export const codes = (result) => result.warnings.map(({ code }) => code);

/** Runs a method on the draws that a reference case supplies. Those are by row, and ours in the predictors' order. */
export function withDraws(
  method,
  data,
  draws: { normals?: number[][]; integers?: number[][]; permutation?: number[] },
  alpha = 0.05,
) {
  const order = data.x && predictorOrder(prepareDesign(data));
  const dealt = (list = []) => list.flatMap((draw) => (order ? order.map((i) => draw[i]) : draw));
  const normals = dealt(draws.normals).values();
  const integers = dealt(draws.integers)
    .map((row) => order.indexOf(row))
    .values();
  const random = {
    fillNormal(out) {
      for (let i = 0; i < out.length; i++) out[i] = normals.next().value;
      return out;
    },
    integer: () => integers.next().value,
    permutation: () => Int32Array.from(draws.permutation),
  };
  return method.run(checkAnyData(data), { ...createContext({ alpha }), random });
}

/** A result under the names that the reference cases use. */
export function asReference(result) {
  return {
    ...result.details,
    lasso: result.details.coefficients,
    estimate: field(result, "estimate"),
    standardError: field(result, "standardError"),
    z: field(result, "statistic"),
    pValue: field(result, "pValue"),
    lower: result.effects.map(({ interval }) => interval[0]),
    upper: result.effects.map(({ interval }) => interval[1]),
  };
}

/** The columns centred, and scaled to unit root mean square unless `scale` is false. */
export function prepared(x: number[][], scale = true) {
  const matrix = new Matrix(x).center("column");
  return scale ? matrix.divRowVector(matrix.standardDeviation("column", { unbiased: false })) : matrix;
}

/** Slopes, their standard errors at unit noise, and the residual sum of squares, with an intercept. */
export function ordinaryFit({ x, y }) {
  const centered = prepared(x, false);
  const covariance = inverse(centered.transpose().mmul(centered));
  const response = Matrix.columnVector(y).center("column");
  const slopes = covariance.mmul(centered.transpose().mmul(response));
  return {
    slopes: slopes.to1DArray(),
    errors: covariance.diag().map(Math.sqrt),
    covariance,
    rss: centered.mmul(slopes).sub(response).norm() ** 2,
  };
}
