import { infer } from "@selinf/core";
import { createRandom, dot, lawTails } from "@selinf/numerics";
import { penaltiesAt, prepareDesign, prepareResponse, solveLasso } from "@selinf/solvers";
import fc from "fast-check";
import { Matrix, SingularValueDecomposition, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { covarianceStatistic, groupForward, groupLasso, groupStepwise, groupThresholding } from "../src/index.js";
import { grouped, indices, orthonormal, pValues } from "./support.js";

const CLOSE = { relative: 1e-7, absolute: 1e-10 };
const forSeeds = (check: (seed: number) => void) =>
  fc.assert(
    fc.property(fc.nat(1e6), (seed) => void check(seed)),
    { seed: 1, numRuns: 12 },
  );

function expectSame(result, other, scale = 1) {
  expect(indices(result)).toEqual(indices(other));
  expectClose(pValues(result), pValues(other), CLOSE);
  const bounds = ({ effects }, factor) => effects.map(({ lowerBound = 0 }) => lowerBound * factor);
  expectClose(bounds(result, 1), bounds(other, scale), { relative: 1e-6, absolute: 1e-7 });
}

describe("groupStepwise", () => {
  const methods = [groupStepwise({ sigma: 1, maxSteps: 4 }), groupStepwise({ keepTrailing: true })];

  it("does not depend on a factor's baseline level or on full dummy coding", () =>
    forSeeds((seed) => {
      const { x, y, groups } = grouped(seed);
      const coded = (levels: number[]) => ({
        x: x.map((row, i) => [...row, ...levels.map((level) => Number(i % 3 === level))]),
        y: y.map((value, i) => value + (i % 3)),
        groups: [...groups, ...levels.map(() => 6)],
      });
      for (const method of [...methods, groupLasso({ sigma: 1, lambda: 0.2, orthonormalize: true })]) {
        for (const levels of [
          [0, 2],
          [0, 1, 2],
        ])
          expectSame(infer(coded(levels), method), infer(coded([1, 2]), method));
      }
    }));

  it("does not depend on the order of rows or columns, or on shifts", () =>
    forSeeds((seed) => {
      const data = grouped(seed);
      const [rows, columns] = [data.y, data.groups].map(({ length }) => [...createRandom(seed).permutation(length)]);
      const moved = {
        x: rows.map((i) => columns.map((j) => data.x[i][j] + 10 * j)),
        y: rows.map((i) => data.y[i] - 100),
        groups: columns.map((j) => data.groups[j]),
      };
      for (const method of methods) expectSame(infer(moved, method), infer(data, method));
    }));

  it("gives the classical test for one group", () => {
    const data = grouped(1, { sizes: [3], signal: 0.2 });
    const rss = (x: Matrix) =>
      x
        .mmul(solve(x, Matrix.columnVector(data.y)))
        .sub(Matrix.columnVector(data.y))
        .norm() ** 2;
    const [without, within] = [rss(Matrix.ones(30, 1)), rss(new Matrix(data.x.map((row) => [1, ...row])))];
    const expected = [
      lawTails({ family: "f", df1: 3, df2: 26 }, (without - within) / 3 / (within / 26)).sf,
      lawTails({ family: "chi", df: 3 }, Math.sqrt(without - within) / 2).sf,
    ];
    expectClose(
      [undefined, 2].flatMap((sigma) => pValues(infer(data, groupStepwise({ sigma, maxSteps: 1 })))),
      expected,
      CLOSE,
    );
  });

  it("truncates orthogonal groups between their neighbours", () =>
    forSeeds((seed) => {
      const data = orthonormal(seed);
      const cross = new Matrix(data.x).transpose().mmul(Matrix.columnVector(data.y)).to1DArray();
      const lengths = [
        Infinity,
        ...[0, 1, 2, 3, 4].map((g) => Math.hypot(cross[2 * g], cross[2 * g + 1])).sort((a, b) => b - a),
      ];
      for (const method of [groupStepwise({ sigma: 1, maxSteps: 3 }), groupForward({ sigma: 1, steps: 3 })]) {
        expectClose(
          infer(data, method).effects.map(({ region }) => region),
          [0, 1, 2].map((s) => [[lengths[s + 2], lengths[s]]]),
          CLOSE,
        );
      }
    }));

  it("gives the last group the same test in both modes", () =>
    forSeeds((seed) => {
      for (const sigma of [1, undefined]) {
        const [final, sequential] = ["final", "sequential"].map((mode) =>
          infer(grouped(seed), groupStepwise({ sigma, maxSteps: 3, mode })),
        );
        expectClose(final.effects[2].pValue, sequential.effects[2].pValue, CLOSE);
      }
    }));

  it("takes the penalties by name", () => {
    const used = ["aic", "bic", "ric"].map(
      (sizePenalty) => infer(grouped(1), groupStepwise({ sizePenalty })).details.sizePenalty,
    );
    expectClose(used, [2, Math.log(30), 2 * Math.log(11)], CLOSE);
  });
});

describe("the selectors by group norm", () => {
  const methodsAt = (scale: number) => [
    groupForward({ sigma: scale, steps: 3, standardize: false }),
    groupThresholding({ sigma: scale, size: 3, standardize: false }),
    groupLasso({ sigma: scale, lambda: 0.15 * scale, standardize: false }),
  ];

  it("scale with y and sigma", () =>
    forSeeds((seed) => {
      const data = grouped(seed);
      const [scaled, plain] = [1e3, 1].map((scale) =>
        [...methodsAt(scale), groupStepwise({ sigma: scale })].map((method) =>
          infer({ ...data, y: data.y.map((value) => scale * value) }, method),
        ),
      );
      for (const [i, result] of scaled.entries()) expectSame(result, plain[i], 1e3);
    }));

  it("do not depend on a rotation within a group, and order their limits", () =>
    forSeeds((seed) => {
      const data = grouped(seed);
      const x = data.x.map(([a, b, ...rest]) => [0.6 * a + 0.8 * b, 0.6 * b - 0.8 * a, ...rest]);
      for (const method of methodsAt(1)) {
        const result = infer(data, method, { alpha: 0.2 });
        expectSame(infer({ ...data, x }, method, { alpha: 0.2 }), result);
        for (const { pValue, lowerBound, interval } of result.effects) {
          expect(pValue < 0.2).toBe(lowerBound > 0);
          expect(interval[0] < lowerBound && lowerBound < interval[1]).toBe(true);
        }
      }
    }));

  it("make one thresholding step equal one forward step", () =>
    forSeeds((seed) =>
      expectSame(
        infer(grouped(seed), groupThresholding({ sigma: 1, size: 1, steps: 1 })),
        infer(grouped(seed), groupForward({ sigma: 1, steps: 1 })),
      ),
    ));

  it("step by the inverse of the largest eigenvalue", () => {
    const data = grouped(1, { rows: 80, sizes: Array(20).fill(3), correlation: 0 });
    const { details } = infer(data, groupThresholding({ sigma: 1, intercept: false, standardize: false }));
    expectClose(details.stepSizes, Array(5).fill(new SingularValueDecomposition(data.x).norm2 ** -2), {
      relative: 1e-10,
    });
  });
});

describe("the group lasso", () => {
  it("has the region (n lambda w, Infinity) for orthonormal columns", () => {
    const { effects } = infer(orthonormal(1), groupLasso({ sigma: 1, lambda: 0.05, standardize: false }));
    expect(effects.length).toBeGreaterThan(1);
    for (const { region } of effects) expectClose(region, [[24 * 0.05 * Math.SQRT2, Infinity]], CLOSE);
  });

  it("meets its optimality conditions, however correlated or badly scaled the columns", () =>
    forSeeds((seed) => {
      const data = grouped(seed, { correlation: [0.3, 0.999, 1 - 1e-8][seed % 3] });
      const x = data.x.map((row) => row.map((value, j) => value * (j === 3 ? 1e3 : 1)));
      const { coefficients, intercept } = infer(
        { ...data, x },
        groupLasso({ sigma: 1, lambda: 0.01, standardize: false }),
      ).details;
      const residual = x.map(
        (row, i) => data.y[i] - intercept - dot(Float64Array.from(row), Float64Array.from(coefficients)),
      );
      const gradient = new Matrix(x).transpose().mmul(Matrix.columnVector(residual)).div(30).to1DArray();
      for (let g = 0; g < 6; g++) {
        const [own, pull] = [coefficients, gradient].map((vector) => vector.filter((_, j) => data.groups[j] === g));
        const [length, penalty] = [Math.hypot(...own), 0.01 * Math.sqrt(own.length)];
        if (length === 0) expect(Math.hypot(...pull)).toBeLessThan(penalty);
        else
          expectClose(
            pull,
            own.map((value) => (penalty * value) / length),
            { absolute: 1e-9 },
          );
      }
    }));

  it("is the lasso for groups of one", () => {
    const { x, y } = grouped(2);
    const design = prepareDesign({ x });
    const { linear } = prepareResponse(design, { y: Float64Array.from(y) });
    const fit = solveLasso({ gram: design.gram, linear }, penaltiesAt(0.05, new Float64Array(11).fill(1)));
    expectClose(
      infer({ x, y }, groupLasso({ sigma: 1, lambda: 0.05 })).details.coefficients,
      fit.coefficients.map((value, j) => value / design.scales[j]),
      CLOSE,
    );
  });

  it("sets the default lambda to the mean score of noise", () => {
    // One orthonormal group of two: the score is chi(2)/(n √2), and the mean of chi(2) is √(π/2).
    const { lambda } = infer(
      orthonormal(1, 5),
      groupLasso({ sigma: 3, standardize: false, weights: [Math.SQRT2, 1e6, 1e6, 1e6, 1e6] }),
    ).details;
    expectClose(lambda, (3 * Math.sqrt(Math.PI / 2)) / (24 * Math.SQRT2), { relative: 0.11 });
  });

  it("has covariance statistics lambda₁(lambda₁ − lambda₂) for orthonormal groups, to the end of the path", () => {
    const { effects, details } = infer(
      orthonormal(3),
      covarianceStatistic({ sigma: 1, steps: 5, standardize: false, weights: Array(5).fill(1) }),
    );
    const lengths = [
      ...infer(orthonormal(3), groupForward({ sigma: 1, steps: 5 })).effects.map(({ estimate }) => estimate),
      0,
    ];
    expectClose(
      details.knots,
      lengths.map((length) => length / 24),
      CLOSE,
    );
    expectClose(
      effects.map(({ statistic }) => statistic),
      effects.map((_, s) => lengths[s] * (lengths[s] - lengths[s + 1])),
      CLOSE,
    );
  });
});
