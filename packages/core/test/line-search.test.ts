import {
  ConvergenceError,
  contrastTarget,
  infer,
  leastSquaresTarget,
  lineSearch,
  meanTarget,
  piecewise,
  selective,
} from "@selinf/core";
import { truncatedLimit, truncatedTails } from "@selinf/numerics";
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { centre, coefficientWeights, expectEffects, problem } from "./support.js";

/** The elastic net by plain coordinate descent, and the interval on which its support and signs hold. */
function lassoPieces(design: Matrix, { lambda, ridge, penaltyFactor }) {
  const gram = design.transpose().mmul(design).add(Matrix.eye(design.columns).mul(ridge)).to2DArray();
  const penalties = gram.map((_, j) => lambda * (penaltyFactor?.[j] ?? 1));
  const cross = (v) => Matrix.rowVector(Array.from(v)).mmul(design).getRow(0);
  const beta = gram.map(() => 0);
  const solveOn = (active, right) =>
    inverse(new Matrix(gram).selection(active, active)).mmul(Matrix.columnVector(right)).getColumn(0);
  return piecewise("lasso", ({ y }, direction) => {
    const [u, v] = [cross(y), cross(direction)];
    for (let round = 0; round < 10_000; round++) {
      for (let sweep = 0; sweep < 50; sweep++) {
        for (const [j, row] of gram.entries()) {
          const pull = u[j] - row.reduce((sum, value, l) => (l === j ? sum : sum + value * beta[l]), 0);
          beta[j] = (Math.sign(pull) * Math.max(Math.abs(pull) - penalties[j], 0)) / row[j];
        }
      }
      const active = beta.flatMap((value, j) => (value === 0 ? [] : [j]));
      const right = active.map((j) => u[j] - penalties[j] * Math.sign(beta[j]));
      const [b0, b1] = [right, active.map((j) => v[j])].map((side) => (active.length > 0 ? solveOn(active, side) : []));
      const rows = gram.flatMap((row, j) => {
        const at = active.indexOf(j);
        if (at >= 0) return penalties[j] > 0 ? [[b0[at], b1[at]].map((value) => value * Math.sign(beta[j]))] : [];
        const [c0, c1] = [
          [u, b0],
          [v, b1],
        ].map(([w, b]) => active.reduce((sum, l, i) => sum - row[l] * b[i], w[j]));
        return [
          [penalties[j] - c0, -c1],
          [penalties[j] + c0, c1],
        ];
      });
      if (rows.some(([slack]) => slack < 0)) continue;
      const ends = (side) => rows.filter(([, slope]) => side * slope > 1e-11).map(([slack, slope]) => -slack / slope);
      return { selection: active, interval: [Math.max(...ends(1)), Math.min(...ends(-1))] };
    }
    throw new Error("no fit");
  });
}

describe.each(readFixture(new URL("fixtures/lasso-model-cases.json", import.meta.url)))(
  "the lasso on $name",
  (reference) => {
    const { x, y, analyses, tolerance } = reference;
    it.each(analyses)("$options.target target, sigma $options.sigma", ({ options, sigma, variables }) => {
      const centred = centre(x, options.intercept);
      const divisor = { none: () => 1, norm: (norm) => norm, sd: (norm) => norm / Math.sqrt(y.length) }[
        options.standardize
      ];
      const scales = centred
        .transpose()
        .to2DArray()
        .map((column) => divisor(Math.hypot(...column)));
      const selector = lassoPieces(centred.clone().divRowVector(scales), options);
      const full = contrastTarget("The full model's coefficients.", (_, selected) => {
        const weights = coefficientWeights(centred, [...scales.keys()]);
        return selected.map((index) => ({ name: `x${index}`, index, weights: weights[index] }));
      });
      const target = options.target === "full" ? full : leastSquaresTarget({ intercept: options.intercept });
      const method = selective(selector, lineSearch(selector, { target, sigma }));
      expectEffects(infer({ x, y }, method, { alpha: options.alpha }).effects, variables, tolerance);
    });
  },
);

/** Selects the one estimate when it lies in `region`, answering with pieces cut at `cuts` as well. */
function selectorOf(region, cuts = []) {
  const edges = [...region.flat(), ...cuts];
  const selector = piecewise("by hand", ({ estimates: [z] }) => ({
    selection: region.some(([lower, upper]) => lower <= z && z <= upper) ? [0] : [],
    interval: [Math.max(...edges.filter((edge) => edge <= z)) - z, Math.min(...edges.filter((edge) => edge > z)) - z],
  }));
  return selective(selector, lineSearch(selector, { target: meanTarget() }));
}

describe("the walk", () => {
  const law = { family: "normal", sd: 1 };

  it("finds a piece far narrower than its step", () => {
    const region = [
      [0, 1e-10],
      [8, 20],
    ];
    const [effect] = infer({ estimates: [9] }, selectorOf(region, [3e-9, 1e-8])).effects;
    expectClose(effect.logPValue, Math.LN2 + truncatedTails(law, region, 9).logSf, { relative: 1e-5 });
    expect(effect.region).toHaveLength(2);
  });

  it("goes as far as the limits need, here 3,000 standard deviations", () => {
    const region = [
      [-3000, -2900],
      [2, 4],
    ];
    const cuts = Array.from({ length: 2000 }, (_, i) => 5 * (i - 1000) + 0.5);
    const [effect] = infer({ estimates: [2.001] }, selectorOf(region, cuts)).effects;
    expectClose(effect.interval[0], truncatedLimit(law, region, 2.001, 0.025), { relative: 1e-9 });
    expect(effect.interval[0]).toBeGreaterThan(-1500);
    expect(effect.searched[1]).toBeLessThan(100);
  });

  it("refuses intervals that are not offsets, that have no length, or that change between calls", () => {
    const run = (piece) => {
      const selector = piecewise("faulty", piece);
      return () => infer({ estimates: [5] }, selective(selector, lineSearch(selector, { target: meanTarget() })));
    };
    expectInputError(
      run(() => ({ selection: [0], interval: [4, 6] })),
      /must hold 0/,
    );
    expectInputError(
      run(() => [0]),
      /must return \{ selection, interval/,
    );
    expect(run(() => ({ selection: [0], interval: [0, 0] }))).toThrow(ConvergenceError);
    let calls = 0;
    expectInputError(
      run(() => ({ selection: { selected: [0], call: calls++ }, interval: [-1, 1] })),
      /chose differently/,
    );
  });

  it("needs a selector with pieces, and a sigma", () => {
    const plain = { name: "plain", select: () => [0] };
    expectInputError(() => lineSearch(plain, { target: meanTarget() }), /"plain" cannot say how far/);
    const first = piecewise("first", () => ({ selection: [0], interval: [-Infinity, Infinity] }));
    const method = (sigma) => selective(first, lineSearch(first, { target: leastSquaresTarget(), sigma }));
    expectInputError(() => infer(problem(1, 9, 2), method(undefined)), /`sigma`.* is required/);
    expectInputError(() => method(0), /`sigma` must be a finite number above 0/);
    expect(
      infer(
        problem(1, 9, 2),
        method(() => 1.1),
      ).guarantee.accuracy,
    ).toBe("asymptotic");
  });
});
