import { toMatrix } from "@selinf/core";
import { createRandom, crossVector, multiplyVector } from "@selinf/numerics";
import { describe, expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import {
  coxLikelihood,
  crossValidateLasso,
  crossValidatePenalized,
  fitPenalized,
  glmLikelihood,
  largestLambda,
  makeFolds,
  originalUnits,
  prepareDesign,
} from "../src/index.js";
import { optimalityGap, predict, regression, rowsOf, sum } from "./support.js";

const { cases } = readFixture(new URL("../../../test/fixtures/likelihood-lasso-cases.json", import.meta.url));
const vector = (values) => (values ? Float64Array.from(values) : undefined);
const survival = (input) => ({ time: vector(input.stop), status: vector(input.status), start: vector(input.start) });

it.each(cases)("fits the reference case: $name", ({ input, expected, tolerance }) => {
  const design = prepareDesign(input, { standardize: false });
  const cox = input.family === "cox";
  const likelihood = cox
    ? { ...coxLikelihood(survival(input), input.ties), count: input.n }
    : glmLikelihood("binomial", vector(input.y));
  const fit = fitPenalized({ x: design.x, likelihood, intercept: !cox }, new Float64Array(design.p).fill(input.lambda));
  expect(fit.active).toEqual(expected.active);
  expectClose(fit.coefficients, expected.lasso, tolerance);
  expectClose(fit.point.logLikelihood, expected.logLikelihood, tolerance);
  if (!cox)
    expectClose(originalUnits(design, fit.coefficients, fit.intercept).intercept, expected.intercept, tolerance);
});

describe.each(["efron", "breslow"])("the Cox likelihood with %s ties", (ties) => {
  const { input } = cases[2];
  const { x } = prepareDesign(input);
  const likelihood = coxLikelihood(survival(input), ties);
  const b = Float64Array.of(0.3, -0.2, 0.5, 0.1);
  const at = (j, step) =>
    likelihood.at(
      multiplyVector(
        x,
        b.map((value, i) => value + (i === j ? step : 0)),
      ),
    );

  it("has the derivatives that differences give", () => {
    const point = at(0, 0);
    const score = crossVector(x, point.residual);
    for (let j = 0; j < 4; j++) {
      const [up, down] = [at(j, 1e-5), at(j, -1e-5)];
      expectClose(score[j], (up.logLikelihood - down.logLikelihood) / 2e-5, { absolute: 1e-6 });
      const slope = crossVector(
        x,
        down.residual.map((value, i) => (value - up.residual[i]) / 2e-5),
      );
      expectClose(rowsOf(point.information(x))[j], slope, { absolute: 1e-6 });
      expectClose(sum(rowsOf(point.schoenfeld(x)).map((row) => row[j])), score[j], { absolute: 1e-10 });
    }
  });

  it("survives risks that span many orders of magnitude", () => {
    // Two pairs that never share a risk set, each with equal risks.
    const data = { start: vector([0, 0, 2, 2]), time: vector([1, 2, 3, 4]), status: vector([1, 0, 1, 0]) };
    for (const eta of [
      [0, 0, 60, 60],
      [60, 60, 0, 0],
    ]) {
      const point = coxLikelihood(data, ties).at(vector(eta));
      expectClose([point.logLikelihood, point.residual], [-2 * Math.LN2, [0.5, -0.5, 0.5, -0.5]], { relative: 1e-12 });
    }
  });
});

it.each([
  ["gaussian", (eta) => eta, (value) => 1e6 * value],
  ["binomial", (eta) => 1 / (1 + Math.exp(-eta)), (value) => Number(value > 0)],
  ["poisson", Math.exp, (value) => Math.round(20 * Math.exp(value / 2))],
])("meets the %s optimality conditions with an offset, weights and ridge", (family, inverseLink, respond) => {
  for (let seed = 0; seed < 12; seed++) {
    const data = regression(50, seed % 2 ? 90 : 7, seed);
    const { x, p } = prepareDesign(data);
    const y = data.y.map(respond);
    const offset = y.map(() => data.random.normal() / 3);
    const model = { x, likelihood: glmLikelihood(family, y, offset), intercept: true, ridge: seed % 3 ? 0 : 0.1 };
    const weights = new Float64Array(p).map((_, j) => (j === 4 ? 0 : 1 + (j % 2)));
    const top = largestLambda(model, weights);
    expect(
      fitPenalized(
        model,
        weights.map((weight) => weight * top * 1.001),
      ).active,
    ).toEqual([4]);
    const penalties = weights.map((weight) => (weight * top) / 50);
    const fit = fitPenalized(model, penalties);
    const residual = predict(rowsOf(x), fit.coefficients).map(
      (eta, i) => y[i] - inverseLink(eta + fit.intercept + offset[i]),
    );
    expect(optimalityGap(rowsOf(x), residual, fit.coefficients, penalties, model.ridge)).toBeLessThan(1e-8 * top);
    expect(Math.abs(sum(residual)) / 50).toBeLessThan(1e-8 * top);
  }
});

it("cross-validates a Gaussian likelihood as the lasso does", () => {
  const data = regression(40, 9, 2);
  const design = prepareDesign(data);
  const folds = makeFolds(5, 40, createRandom(1));
  const grid = [1, 0.3, 0.1, 0.01];
  const model = { x: design.x, likelihood: glmLikelihood("gaussian", data.y), intercept: true };
  const { errors } = crossValidatePenalized(model, grid, new Float64Array(9).fill(1), folds);
  expectClose(errors, crossValidateLasso(design, data.y, grid, folds).errors, { relative: 1e-9 });
});

it("names the column that separates, completely or in part", () => {
  for (const n of [12, 200]) {
    const { x, y } = regression(n, 3, 5);
    const free = new Float64Array(3);
    const fit = (rows, likelihood, intercept) => () => fitPenalized({ x: toMatrix(rows), likelihood, intercept }, free);
    expectInputError(
      fit(
        x,
        glmLikelihood(
          "binomial",
          y.map((_, i) => Number(x[i][1] > 1)),
        ),
        true,
      ),
      /separation.*"x1"/,
    );
    const rare = x.map((row, i) => [row[0], row[1], Number(i === 1)]);
    expectInputError(
      fit(
        rare,
        glmLikelihood(
          "binomial",
          y.map((_, i) => i % 2),
        ),
        true,
      ),
      /separation.*"x2"/,
    );
    const ordered = coxLikelihood({ time: y.map((_, i) => x[i][0]), status: y.map(() => 1) });
    expectInputError(fit(x, ordered, false), /separation.*"x0"/);
  }
  expectInputError(() => coxLikelihood({ time: vector([1, 2]), status: vector([0, 0]) }), /no events/);
  expectInputError(() => glmLikelihood("binomial", vector([0, 2])), /row 1/);
});
