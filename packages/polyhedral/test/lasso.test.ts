import { formatResult, infer } from "@selinf/core";
import { checkMethod } from "@selinf/testkit";
import { expect, it } from "vitest";
import { diabetes } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { lasso } from "../src/index.js";
import { simulated } from "./support.js";

const tall = simulated(60, 6, 1);
const wide = simulated(25, 60, 1);
const withColumn = (value) => ({ x: tall.x.map((row) => [...row, value(row)]), y: tall.y, names: [..."abcdefg"] });

it.each([
  [{}, tall, "asymptotic", "fullT"],
  [{}, wide, "asymptotic", "scaledLasso"],
  [{ sigma: 1 }, wide, "exact", "known"],
  [{ lambda: 0.1 }, tall, "exact", "fullT"],
  [{ lambda: 0.1, sigma: "full" }, tall, "asymptotic", "full"],
  [{ lambda: 0.2, sigma: "lasso" }, wide, "heuristic", "lasso"],
  [{ lambda: "cv", folds: 4 }, tall, "asymptotic", "full"],
  [{ lambda: "cv", folds: 4, sigma: "lasso" }, tall, "heuristic", "lasso"],
  // On 25 rows cross-validation prefers the empty model.
  [{ lambda: "cv", folds: 4, sigma: 1 }, simulated(50, 60, 1), "exact", "known"],
])("conforms and states its guarantee with %j (%#)", (options, data, accuracy, sigmaRule) => {
  const result = checkMethod(lasso(options), data);
  expect(result.effects.length).toBeGreaterThan(0);
  expect([result.guarantee.accuracy, result.details.sigmaRule]).toEqual([accuracy, sigmaRule]);
});

it("warns when the default lambda rests on few degrees of freedom", () => {
  const codes = (data, options) => infer(data, lasso(options)).warnings.map(({ code }) => code);
  expect(codes(simulated(20, 6, 1))).toEqual(["fewDegreesOfFreedom"]);
  expect([...codes(simulated(20, 6, 1), { lambda: 0.1 }), ...codes(tall)]).toEqual([]);
});

it("makes the default grid without looking at the response", () => {
  const grid = (y) => infer({ x: tall.x, y }, lasso({ lambda: "cv", sigma: 1, folds: 3 })).details.lambdaGrid;
  expect(grid(tall.y)).toEqual(grid(tall.y.toReversed()));
});

it("keeps forced columns, and is ordinary least squares when all are forced", () => {
  const data = diabetes();
  expect(infer(data, lasso({ lambda: 99, force: ["age", "sex"] })).effects.map(({ name }) => name)).toEqual([
    "age",
    "sex",
  ]);
  for (const { interval, naive } of infer(data, lasso({ force: data.names })).effects)
    expectClose(interval, naive.interval, { relative: 1e-9 });
});

it("estimates sigma on wide data alike whatever the columns' units", () => {
  const large = { x: wide.x.map((row) => row.map((value) => 100 * value)), y: wide.y };
  expectClose(infer(large, lasso({ standardize: false })).details.sigma, infer(wide, lasso()).details.sigma, {
    relative: 1e-8,
  });
});

it("subtracts an offset", () => {
  const offset = tall.y.map((_, i) => i / 10);
  const moved = infer({ x: tall.x, y: tall.y.map((value, i) => value + offset[i]), offset }, lasso());
  expectClose(
    moved.effects.map(({ interval }) => interval),
    infer(tall, lasso()).effects.map(({ interval }) => interval),
    { relative: 1e-8 },
  );
});

it("prints and serialises an empty selection", () => {
  const result = checkMethod(lasso({ lambda: 50 }), tall);
  expect(result.effects).toEqual([]);
  expect(formatResult(result)).toContain("0 of 6");
});

it.each([
  [withColumn(() => 0.1), { force: ["g"] }, /"g" is constant, and so cannot be forced/],
  [{ ...tall, x: tall.x.map(() => [1, 2]), names: ["a", "b"] }, {}, /"a" and "b" are constant, so there is nothing/],
  [withColumn((row) => 1e200 * row[0]), {}, /"g" are too large/],
  [withColumn((row) => row[0]), { lambda: 9, force: ["a", "g"] }, /"a" and "g" are duplicates/],
  [withColumn((row) => row[4] + row[5]), { target: "full" }, /"e", "f" and "g" are collinear.*not identifiable/],
  [{ ...tall, y: tall.y.map(() => 0.1) }, {}, /`y` is constant/],
  [{ ...tall, y: tall.x.map((row) => row[0]) }, {}, /fit `y` exactly/],
  [tall, { lambda: 0 }, /`lambda`.*above 0/],
  [tall, { sigma: -1 }, /`sigma`.*above 0/],
  [tall, { lamda: 1 }, /Did you mean `lambda`/],
  [tall, { penaltyFactor: [1] }, /`penaltyFactor` has 1/],
  [tall, { conditioning: "variable", target: "partial" }, /`target` must be "full"/],
  [tall, { lambda: "cv", sigma: "fullT" }, /"fullT" is not valid/],
  [tall, { lambda: "cv", folds: [1, 2] }, /`folds` has 2 labels/],
  [tall, { folds: 5 }, /`folds` is used only/],
  [tall, { sigma: "lasso" }, /needs a `lambda`/],
  [wide, { sigma: "full" }, /degrees of freedom/],
  [wide, { sigma: "lasso", lambda: 1e-5 }, /the lasso fit leaves 0/],
])("refuses bad input (%#)", (data, options, message) => expectInputError(() => infer(data, lasso(options)), message));
