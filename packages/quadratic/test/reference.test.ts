import { infer } from "@selinf/core";
import { describe, expect, it } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose } from "../../../test/support/expect.js";
import { covarianceStatistic, groupForward, groupLasso, groupStepwise, groupThresholding } from "../src/index.js";
import { indices } from "./support.js";

const casesOf = (name: string) => readFixture(new URL(`./fixtures/${name}-cases.json`, import.meta.url)).cases;

function expectTests(effects, tests, tolerance) {
  expect(effects.length).toBe(tests.length);
  for (const [i, test] of tests.entries()) {
    for (const key of Object.keys(test)) expectClose(effects[i][key], test[key], tolerance, `test ${i}, ${key}`);
  }
}

describe("groupStepwise", () => {
  it.each(casesOf("stepwise"))("$name", ({ input, expected, tolerance }) => {
    const { x, y, groups, alpha, penalty, tests, criterion, ...options } = input;
    const method = groupStepwise({
      ...options,
      sizePenalty: penalty,
      mode: tests,
      criterion: criterion.replace("-v", "V"),
    });
    const result = infer({ x, y, groups }, method, { alpha });
    expect(result.details.path).toEqual(expected.path);
    expect(indices(result)).toEqual(expected.selected);
    const converted = result.effects.map((effect) => ({
      ...effect,
      group: effect.index,
      naivePValue: effect.naive.pValue,
      truncation: effect.region.map((piece) => piece.map((edge) => edge / (input.sigma ?? 1))),
    }));
    expectTests(converted, expected.tests, tolerance);
  });
});

describe("the selectors by group norm", () => {
  it.each(casesOf("sparse"))("$name", ({ input, expected, tolerance }) => {
    const { x, y, groups, alpha, selector, tests, start, lambda, ...rest } = input;
    const options = { ...rest, standardize: false };
    const method = {
      forward: () => groupForward({ ...options, mode: tests }),
      iht: () => groupThresholding({ ...options, initialCoefficients: start }),
      "group-lasso": () => groupLasso({ ...options, lambda: lambda / y.length }),
      "covariance-statistic": () => covarianceStatistic(options),
    }[selector]();
    const result = infer({ x, y, groups }, method, { alpha });
    expect(indices(result)).toEqual(expected.selected ?? expected.path);
    expect(result.details.supports).toEqual(expected.supports);
    if (expected.coefficients) expectClose(result.details.coefficients, expected.coefficients, tolerance);
    if (expected.tests) {
      const converted = result.effects.map((effect) => ({
        ...effect,
        group: effect.index,
        length: effect.estimate,
        truncation: effect.region,
      }));
      expectTests(converted, expected.tests, tolerance);
    } else {
      expectClose(
        result.details.knots.map((knot) => knot * y.length),
        expected.knots,
        tolerance,
      );
      expectClose(
        result.effects.map((effect) => effect.statistic),
        expected.statistics,
        tolerance,
      );
      expect(result.effects.some((effect) => "pValue" in effect)).toBe(false);
    }
  });
});
