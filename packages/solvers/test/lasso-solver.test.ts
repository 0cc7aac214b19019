import { createRandom, crossProduct, withWorkspace } from "@selinf/numerics";
import fc from "fast-check";
import { expect, it } from "vitest";
import { diabetes, readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import {
  crossValidateLasso,
  estimateNoise,
  geometricGrid,
  makeFolds,
  matrixGram,
  noiseLambda,
  penaltiesAt,
  prepareDesign,
  prepareResponse,
  scaledLasso,
  solveLasso,
  solveLassoPath,
} from "../src/index.js";
import { scaledLassoLambda } from "../src/lasso/scaled-lasso.js";
import { optimalityGap, predict, regression, rowsOf, sum } from "./support.js";

function prepare(data, options = {}) {
  const design = prepareDesign(data, options);
  const response = prepareResponse(design, { y: Float64Array.from(data.y) });
  const rows = rowsOf(design.x);
  const residual = (fit) => predict(rows, fit.coefficients).map((value, i) => response.y[i] - value);
  return { design, response, rows, residual, problem: { gram: design.gram, linear: response.linear } };
}

it("meets the optimality conditions: wide, correlated, weighted, with ridge, nearly interpolating", () => {
  const setting = fc.record({
    seed: fc.nat(),
    n: fc.integer({ min: 6, max: 40 }),
    p: fc.integer({ min: 4, max: 90 }),
    lambda: fc.constantFrom(1, 0.1, 1e-3, 1e-6),
    ridge: fc.constantFrom(0, 0, 0.2),
    correlation: fc.constantFrom(0, 0.6, 0.99),
    standardize: fc.boolean(),
    duplicate: fc.boolean(),
  });
  fc.assert(
    fc.property(setting, ({ seed, n, p, lambda, ridge, correlation, standardize, duplicate }) =>
      withWorkspace(() => {
        const data = regression(n, p, seed, correlation);
        if (duplicate) for (const row of data.x) row[3] = row[0];
        const { rows, residual, problem } = prepare(data, { standardize });
        const penalties = new Float64Array(p).map((_, j) =>
          j === 2 ? 0 : j === 5 ? Infinity : lambda * (j % 4 === 1 ? 2 : 1),
        );
        const fit = solveLasso({ ...problem, ridge }, penalties, seed % 2 ? new Float64Array(p).fill(1) : undefined);
        expect(optimalityGap(rows, residual(fit), fit.coefficients, penalties, ridge)).toBeLessThan(1e-10);
        expect(fit.active).toEqual([...penalties.keys()].filter((j) => fit.coefficients[j] !== 0));
      }),
    ),
    { seed: 1, numRuns: 300 },
  );
});

it("follows a path, from the design or from a formed Gram matrix", () => {
  const { design, rows, residual, problem } = prepare(regression(30, 120, 3));
  const grid = geometricGrid(2, 0.002, 30);
  const formed = crossProduct(design.x);
  const gram = matrixGram({ ...formed, data: formed.data.map((value) => value / 30) });
  for (const fits of [solveLassoPath(problem, grid), solveLassoPath({ ...problem, gram }, grid)]) {
    for (const [g, fit] of fits.entries()) {
      const penalties = penaltiesAt(grid[g], new Float64Array(120).fill(1));
      expect(optimalityGap(rows, residual(fit), fit.coefficients, penalties)).toBeLessThan(1e-11);
    }
  }
});

it("solves the scaled lasso's two equations", () => {
  expectClose(scaledLassoLambda(100, 500), 0.256559, { absolute: 1e-6 });
  for (let seed = 0; seed < 40; seed++) {
    const { design, response, rows, residual } = prepare(regression(30, seed % 2 ? 80 : 8, seed));
    const base = [0.2, 0.3, 0.5, 1][seed % 4] + (seed % 2) * 0.02;
    const fit = scaledLasso(design, response, base);
    const sigma = Math.sqrt(sum(residual(fit).map((value) => value ** 2)) / 30);
    expectClose(fit.sigma, sigma, { relative: 1e-12 });
    expect(optimalityGap(rows, residual(fit), fit.coefficients, Array(design.p).fill(base * sigma))).toBeLessThan(
      1e-11,
    );
  }
  const { design, response } = prepare(regression(20, 80, 1));
  expectInputError(() => scaledLasso(design, response, 0.01), /interpolates/);
});

it("estimates sigma from the full model, whatever its rank", () => {
  const data = diabetes();
  for (const x of [data.x, data.x.map((row) => [...row, row[0] + row[1]])]) {
    const { design, response } = prepare({ x, y: data.y });
    const noise = estimateNoise(design, response);
    expect([noise.rule, noise.df]).toEqual(["fullT", 431]);
    expectClose(noise.sigma, 54.15423932805569, { relative: 1e-12 });
  }
  const { design, response } = prepare(regression(20, 30, 1));
  expect(estimateNoise(design, response).rule).toBe("scaledLasso");
  expectInputError(() => estimateNoise(design, response, "full"), /degrees of freedom/);
});

it("gives one column the lambda E|Z|/√n", () => {
  const { design } = prepare({ x: regression(50, 3, 1).x.map((row) => [row[0]]), y: Array(50).fill(0) });
  expectClose(noiseLambda(design, createRandom(1), { draws: 5000 }), Math.sqrt(2 / Math.PI / 50), { relative: 0.04 });
});

it("draws even folds that keep subjects whole", () => {
  expect(
    makeFolds(4, 10, createRandom(1))
      .map((fold) => fold.heldOut.length)
      .sort(),
  ).toEqual([2, 2, 3, 3]);
  const id = [0, 0, 1, 2, 2, 2, 3];
  for (const { training, heldOut } of makeFolds(2, 7, createRandom(1), id)) {
    expect(training.filter((i) => heldOut.some((other) => id[other] === id[i]))).toEqual([]);
  }
  expectInputError(() => makeFolds(11, 10, createRandom(1)), /`folds` is 11/);
});

it("cross-validates as the reference does", () => {
  const { input, expected } = readFixture(new URL("../../../test/fixtures/lasso-cases.json", import.meta.url)).cases[4];
  const { design, response } = prepare(input);
  const { lambdaGrid, folds } = input.analyses[0];
  const result = crossValidateLasso(
    design,
    response.y,
    lambdaGrid.map((value) => value / 45),
    makeFolds(folds, 45, createRandom(1)),
  );
  expectClose(result.errors, expected.analyses[0].cvError, { relative: 1e-9 });
  expect(result.best).toBe(expected.analyses[0].lambdaIndex);
});

it.each([50, 5000])("gives the mean of the largest weighted score of the noise that it drew, with %d rows", (n) => {
  const random = createRandom(2);
  // Rows that rise in every column are already in the predictors' order.
  const x = Array.from({ length: n }, (_, i) => [1, 2, 3, 4, 5].map((power) => ((i + 1) / n) ** power));
  const noise = [0, 1, 2].map(() => Array.from({ length: n }, () => random.normal()));
  const weights = Float64Array.of(1, 0.5, 2, Infinity, 0.7);
  const largest = noise.map((draw) =>
    Math.max(...weights.map((weight, j) => Math.abs(x.reduce((sum, row, i) => sum + row[j] * draw[i], 0)) / weight)),
  );
  const stream = noise.flat().values();
  const design = prepareDesign({ x }, { intercept: false, standardize: false });
  const lambda = noiseLambda(design, { normal: () => stream.next().value }, { draws: 3, weights });
  expectClose(lambda, (largest[0] + largest[1] + largest[2]) / 3 / n, { relative: 1e-11 });
});
