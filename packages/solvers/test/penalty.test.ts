import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { fitConcave, makePenalty, prepareDesign, prepareResponse, residualOf, resolveConcavity } from "../src/index.js";

const SLOPES = {
  scad: (t, lambda) => Math.min(lambda, Math.max(3.7 * lambda - t, 0) / 2.7),
  mcp: (t, lambda) => Math.max(lambda - t / 3, 0),
  lasso: (_, lambda) => lambda,
};

describe.each(Object.keys(SLOPES))("%s", (family) => {
  it("has its slope, and a threshold that meets the optimality condition", () => {
    const penalty = makePenalty(family, 0.5);
    for (let z = -3; z < 3; z += 0.07) {
      expectClose(penalty.slope(Math.abs(z)), SLOPES[family](Math.abs(z), 0.5), { absolute: 1e-15 });
      const t = penalty.threshold(z, 0.8);
      if (t === 0) expect(0.8 * Math.abs(z)).toBeLessThanOrEqual(0.5);
      else expectClose(0.8 * (z - t), Math.sign(t) * SLOPES[family](Math.abs(t), 0.5), { absolute: 1e-14 });
    }
  });

  it("gives stationary fits, on wide and correlated designs too", () => {
    const random = createRandom(1);
    for (let run = 0; run < 40; run++) {
      const x = gaussianDesign(random, { rows: 30, columns: run % 2 ? 8 : 50, correlation: 0.8 });
      const design = prepareDesign({ x });
      const { y, linear } = prepareResponse(design, {
        y: Float64Array.from(linearResponse(random, x, [2, 0, -1, 0.5]).y),
      });
      const { coefficients } = fitConcave(
        { gram: design.gram, linear },
        Array(design.p).fill(makePenalty(family, 0.15)),
      );
      const gradient = prepareResponse(design, { y: residualOf(design.x, y, coefficients) }).linear;
      for (const [j, b] of coefficients.entries()) {
        if (b === 0) expect(Math.abs(gradient[j])).toBeLessThan(0.15 + 1e-9);
        else expectClose(gradient[j], Math.sign(b) * SLOPES[family](Math.abs(b), 0.15), { absolute: 1e-9 });
      }
    }
  });
});

it("checks the concavity", () => {
  expectInputError(() => resolveConcavity("scad", 2), /above 2/);
  expectInputError(() => resolveConcavity("mcp", 1), /above 1/);
  expectInputError(() => resolveConcavity("lasso", 3), /used only/);
});

it("keeps a constant column as zeros on request", () => {
  const { x, gram } = prepareDesign(
    {
      x: [
        [0.1, 1],
        [0.1, 3],
      ],
    },
    { keepConstant: true },
  );
  expect([[...x.data], [...gram.diagonal]]).toEqual([
    [0, 0, -1, 1],
    [0, 1],
  ]);
});
