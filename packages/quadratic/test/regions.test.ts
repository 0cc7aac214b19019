import { infer } from "@selinf/core";
import { checkMethod, checkRegion } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { covarianceStatistic, groupForward, groupLasso, groupStepwise, groupThresholding } from "../src/index.js";
import { grouped, withColumns } from "./support.js";

const METHODS = {
  "chi, fixed steps": groupStepwise({ sigma: 1, maxSteps: 3 }),
  "chi, AIC stop, trailing kept": groupStepwise({ sigma: 1, keepTrailing: true }),
  "chi, two rises, cut by maxSteps": groupStepwise({ sigma: 1, stopAfter: 2, maxSteps: 3, sizePenalty: 1 }),
  "chi after the unknown-variance criterion": groupStepwise({
    sigma: 1,
    criterion: "unknownVariance",
    intercept: false,
  }),
  "chi, sequential": groupStepwise({ sigma: 1, mode: "sequential", maxSteps: 3 }),
  "F, fixed steps": groupStepwise({ maxSteps: 3 }),
  "F, AIC stop": groupStepwise(),
  "F, BIC stop, trailing kept": groupStepwise({ sizePenalty: "bic", keepTrailing: true }),
  "F, sequential": groupStepwise({ mode: "sequential", maxSteps: 3 }),
  forward: groupForward({ sigma: 1, steps: 3 }),
  "forward, sequential": groupForward({ sigma: 1, steps: 3, mode: "sequential", orthonormalize: true }),
  thresholding: groupThresholding({ sigma: 1, size: 3 }),
  "group lasso": groupLasso({ sigma: 1, lambda: 0.12 }),
  "group lasso, unscaled": groupLasso({ sigma: 1, lambda: 0.2, standardize: false, intercept: false }),
};

describe("regions agree with rerunning the selector", () => {
  it.each(Object.entries(METHODS))("%s", (_, method) => {
    for (let seed = 1; seed <= 3; seed++)
      expect(checkRegion(method, grouped(seed, { signal: 0.6 }), { points: 24 }).edges).toBeGreaterThan(0);
  });

  it.each(["chi, fixed steps", "F, fixed steps", "forward", "thresholding", "group lasso"])(
    "%s, with sets of several intervals",
    (name) => {
      const problems = Array.from({ length: 150 }, (_, seed) => grouped(seed, { rows: 12, correlation: 0.6 }));
      const split = problems.find((data) =>
        infer(data, METHODS[name]).effects.some(({ region }) => region?.length > 1),
      );
      expect(checkRegion(METHODS[name], split).edges).toBeGreaterThan(2);
    },
  );

  it.each(["chi, fixed steps", "F, fixed steps", "forward", "thresholding", "group lasso"])(
    "%s, with duplicated, constant and collinear columns",
    (name) => {
      let data = withColumns(grouped(4, { signal: 0.7 }), 6, (row) => [row[0], row[1]]);
      data = withColumns(data, 7, () => [3]);
      data = withColumns(data, 2, (row) => [row[3] - row[4]]);
      expect(checkRegion(METHODS[name], data, { points: 24 }).edges).toBeGreaterThan(0);
    },
  );

  it("with groups that overlap, and with more columns than rows", () => {
    const overlapping = withColumns(grouped(5), 6, (row, i) => [row[0] + row[2], Math.sin(i)]);
    expect(checkRegion(groupStepwise({ sigma: 1, maxSteps: 7 }), overlapping, { points: 24 }).edges).toBeGreaterThan(0);
    const wide = grouped(6, { rows: 12, sizes: Array(12).fill(2), signal: 1 });
    for (const method of [groupStepwise({ maxSteps: 12 }), groupLasso({ sigma: 1, lambda: 0.4 })]) {
      expect(checkRegion(method, wide, { points: 24 }).edges).toBeGreaterThan(0);
    }
  });

  it("from a start other than zero", () => {
    const { input } = readFixture(new URL("./fixtures/sparse-cases.json", import.meta.url)).cases[2];
    const initialCoefficients = input.start.map((_, j) => Math.cos(j) / 4);
    const method = groupThresholding({ sigma: 1, size: 3, initialCoefficients });
    expect(checkRegion(method, { x: input.x, y: input.y, groups: input.groups }, { points: 24 }).edges).toBeGreaterThan(
      0,
    );
  });
});

it.each([groupStepwise, groupForward, groupThresholding, groupLasso, covarianceStatistic])("%o conforms", (factory) => {
  for (const options of [{}, { sigma: 1 }])
    expect(checkMethod(factory(options), grouped(1, { signal: 1 })).effects.length).toBeGreaterThan(0);
});
