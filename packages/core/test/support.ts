import { createRandom, intersect } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { inverse, Matrix } from "ml-matrix";
import { expect } from "vitest";
import { expectClose } from "../../../test/support/expect.js";

export function problem(seed, rows, columns, coefficients = [1, -0.7], correlation = 0.3) {
  const random = createRandom(seed);
  const x = gaussianDesign(random, { rows, columns, correlation });
  return { x, y: linearResponse(random, x, coefficients).y };
}

export function centre(x, intercept = true) {
  const matrix = new Matrix(x);
  return intercept ? matrix.center("column") : matrix;
}

/** The rows of the pseudo-inverse of some columns: the weights of their least-squares coefficients. */
export function coefficientWeights(x: Matrix, columns) {
  const model = x.subMatrixColumn(columns);
  return inverse(model.transpose().mmul(model)).mmul(model.transpose()).to2DArray();
}

/** Compares with reference effects; a region counts inside the searched window only. */
export function expectEffects(effects, expected, tolerance) {
  expect(effects.map(({ index }) => index)).toEqual(expected.map(({ index }) => index));
  for (const [i, effect] of effects.entries()) {
    for (const field of ["estimate", "logPValue", "pLess", "pGreater", "interval"]) {
      expectClose(effect[field], expected[i][field], tolerance, `${effect.name} ${field}`);
    }
    const window = [effect.searched ?? [-Infinity, Infinity]];
    // The window ends on an edge, where rounding can leave a sliver of the next reference piece.
    const inside = intersect(expected[i].region, window).filter(
      ([lower, upper]) =>
        !window[0].some((end) => Math.abs(lower - end) + Math.abs(upper - end) < 1e-12 * Math.abs(end)),
    );
    expectClose(effect.region, inside, tolerance, `${effect.name} region`);
  }
}
