import { infer } from "@selinf/core";
import { describe, expect, it } from "vitest";
import { datasetRows } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import {
  covarianceStatistic,
  groupForward,
  groupLasso,
  groupStepwise,
  groupStepwiseConditioning,
  groupThresholding,
} from "../src/index.js";
import { grouped, indices, orthonormal, pValues, withColumns } from "./support.js";

const data = grouped(1, { signal: 1 });

describe("ordinary input", () => {
  it("names the factors of the birth weights", () => {
    const rows = datasetRows("birthwt");
    const x = rows.map((row) => [
      row.age,
      row.lwt,
      Number(row.race === "black"),
      Number(row.race === "other"),
      Number(row.smoke === "yes"),
      row.ptl,
      Number(row.ht === "yes"),
      Number(row.ui === "yes"),
      row.ftv,
    ]);
    const groups = ["age", "lwt", "race", "race", "smoke", "ptl", "ht", "ui", "ftv"];
    const result = infer({ x, y: rows.map((row) => row.bwt), groups }, groupStepwise({ sigma: 650, maxSteps: 4 }));
    expect(result.effects.map(({ name }) => name)).toEqual(["ui", "race", "smoke", "ht"]);
    expectClose(pValues(result), [0.008868, 0.325122, 0.010562, 0.236438], { absolute: 5e-7 });
  });

  it("lets a constant or duplicated group change nothing", () => {
    const padded = withColumns(
      withColumns(data, 6, () => [0.1, 7]),
      7,
      (row) => [row[0], row[1]],
    );
    for (const method of [
      groupStepwise({ maxSteps: 50 }),
      groupForward({ sigma: 1, steps: 4 }),
      groupLasso({ sigma: 1, lambda: 0.1 }),
    ]) {
      expectClose(pValues(infer(padded, method)), pValues(infer(data, method)), { relative: 1e-8 });
    }
    expect(infer(padded, groupLasso()).warnings.map(({ code }) => code)).toContain("duplicateGroups");
  });

  it("reports a group that later ones make redundant as aliased", () => {
    const plain = grouped(2, { rows: 60, sizes: [1, 1, 1, 1], correlation: 0 });
    const y = plain.x.map(([a, b, c, d], i) => plain.y[i] + 5 * (a + c) + 2 * b + d);
    const redundant = withColumns({ ...plain, y, groups: [0, 0, 1, 1] }, 2, (row) => [row[0] + row[2]]);
    const result = infer(redundant, groupStepwise({ sigma: 1, maxSteps: 3 }));
    expect(result.effects[0]).toEqual({ name: "2", index: 2, df: 0, step: 1, aliased: true });
    expect(result.effects.map(({ df }) => df)).toEqual([0, 1, 1]);
    expect(result.warnings[0].code).toBe("aliased");
  });

  it("may select nothing", () => {
    expect(infer(data, groupStepwise({ sigma: 100 }))).toMatchObject({ effects: [], details: { rises: [true] } });
    expect(infer(data, groupLasso({ lambda: 100 })).effects).toEqual([]);
  });

  it("subtracts an offset", () => {
    const offset = data.y.map((_, i) => i);
    const shifted = { ...data, offset, y: data.y.map((value, i) => value + i) };
    expectClose(pValues(infer(shifted, groupStepwise())), pValues(infer(data, groupStepwise())), { relative: 1e-8 });
  });

  it("claims no more than its sigma allows", () => {
    const wide = grouped(3, { rows: 40, sizes: Array(30).fill(2), signal: 2 });
    for (const factory of [groupForward, groupThresholding, groupLasso]) {
      expect(infer(data, factory({ sigma: 1 })).guarantee.accuracy).toBe("exact");
      expect(infer(data, factory())).toMatchObject({
        guarantee: { accuracy: "asymptotic" },
        details: { sigmaRule: "full", df: 18 },
      });
      expect(infer(wide, factory()).details.sigmaRule).toBe("scaledLasso");
    }
    expect(infer(data, groupStepwise({ sigma: "full" })).guarantee.accuracy).toBe("asymptotic");
    expect(infer(data, groupStepwise()).guarantee.assumptions.join()).toMatch(/no signal left outside/);
    expect(indices(infer(wide, groupStepwise({ sizePenalty: "ric" })))).toEqual(expect.arrayContaining([0, 1]));
  });
});

describe("bad input", () => {
  const exact = { ...data, y: data.x.map((row) => row[0] - row[1]) };
  it.each([
    [() => groupStepwise({ criterion: "knownVariance" }), /needs `sigma`/],
    [() => groupStepwise({ sizePenalty: -1 }), /sizePenalty/],
    [() => groupStepwise({ sigma: 0 }), /sigma/],
    [() => groupStepwise({ mode: "sequential", stopAfter: 1 }), /stop rule/],
    [() => infer(data, groupStepwise({ sizePenalty: 1e6 })), /overflows/],
    [() => infer({ ...data, y: data.y.map(() => 0.1) }, groupStepwise()), /constant/],
    [() => infer(exact, groupStepwise({ maxSteps: 1 })), /fit `y` exactly/],
    [() => infer(exact, groupForward({ sigma: 1, steps: 2 })), /explains exactly nothing/],
    [() => infer(data, groupLasso({ lambda: 100 }), { alternative: "greater" }), /no sides/],
    [() => infer(data, groupForward({ steps: 7 })), /only 6 groups/],
    [() => infer(data, groupThresholding({ size: 7 })), /only 6 groups/],
    [() => infer(data, groupThresholding({ stepSizes: Array(30).fill(1e9) })), /overflow/],
    [() => groupThresholding({ stepSizes: [] }), /one for each/],
    [() => infer(data, groupThresholding({ initialCoefficients: [1] })), /11 columns/],
    [() => infer(data, groupLasso({ weights: [1, 2] })), /6 groups/],
    [() => groupLasso({ weights: [1, 0] }), /weights/],
    [() => groupLasso({ lambda: 0 }), /lambda/],
    [
      () => infer(grouped(1, { rows: 10, sizes: Array(8).fill(4) }), groupLasso({ sigma: 1, lambda: 0.01 })),
      /larger `lambda`/,
    ],
    [() => infer(data, covarianceStatistic({ steps: 9 })), /only 6 groups/],
    [() => groupStepwiseConditioning({ mod: "final" }), /Did you mean `mode`/],
  ])("%#: %s", (call, message) => expectInputError(call, message));

  it("refuses the covariance statistic once a group leaves the path", () => {
    // The third column is nearest to y at first, and has no part in it.
    const { x } = orthonormal(1);
    const decoy = {
      x: x.map(([a, b, c, d]) => [a, b, (2 * a + 2 * b + c) / 3, d]),
      y: x.map(([a, b, c]) => a + 0.9 * b - 0.1 * c),
    };
    expectInputError(() => infer(decoy, covarianceStatistic({ sigma: 1, steps: 3 })), /"x2" leaves the path/);
  });
});
