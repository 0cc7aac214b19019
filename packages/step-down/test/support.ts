import { infer } from "@selinf/core";
import { mapAffine } from "@selinf/numerics";
import { expect } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { multipleTest } from "../src/index.js";

/** Estimates near the thresholds, the first clearly significant; correlated through some factors, or independent. */
export function randomEstimates(random, m, factors, alternative = "twoSided") {
  const loadings = Array.from({ length: m }, () => random.fillNormal(Array(factors)));
  const covariance = loadings.map((a, i) =>
    loadings.map((b, j) => a.reduce((sum, value, k) => sum + value * b[k], i === j ? 0.3 : 0)),
  );
  const standardErrors = covariance.map((row, h) => Math.sqrt(row[h]));
  const estimates = standardErrors.map((error, h) => {
    const sign = { greater: 1, less: -1 }[alternative] ?? Math.sign(random.normal());
    return sign * error * (h === 0 ? 3.4 : 2 + random.normal());
  });
  return factors ? { estimates, covariance } : { estimates, standardErrors };
}

/** A reference value passes on either of its tolerances. */
export function expectReference(actual, expected, tolerance, label) {
  if (Array.isArray(expected)) {
    expect(actual.length, label).toBe(expected.length);
    for (const [i, value] of expected.entries()) expectReference(actual[i], value, tolerance, label);
  } else
    expectClose(
      actual,
      expected,
      { absolute: Math.max(tolerance.absolute, tolerance.relative * Math.abs(expected)) },
      label,
    );
}

/** The reference takes the ⌈(1 − level) B⌉-th smallest of B draws. This is the level at which we take the same one. */
function sameRank(level = 0.05, draws) {
  return (draws + 1 - Math.ceil((1 - level) * draws - 1e-9)) / (draws + 1);
}

/** Runs every analysis of a reference case of the multiple tests. */
export function expectAnalyses(data, nullDraws, { input, expected, tolerance }) {
  for (const [i, { level, event, alternative, alpha, ...options }] of input.analyses.entries()) {
    const method = multipleTest({
      ...options,
      selectionLevel: options.rule === "romanoWolf" ? sameRank(level, nullDraws.rows ?? nullDraws.length) : level,
      conditioning: event,
      ...(options.rule === "romanoWolf" && { nullDraws }),
    });
    const { effects, details } = infer(data, method, { alternative, alpha });
    const wanted = expected.analyses[i];
    expect(details.selected).toEqual(wanted.selected);
    expectReference(
      effects.map((e) => [
        e.index,
        mapAffine(e.region, 0, 1 / e.standardError),
        e.adjustedEstimate,
        e.interval,
        e.pValue,
      ]),
      wanted.effects.map((e) => [e.index, e.support, e.medianUnbiased, e.interval, e.pValue]),
      tolerance,
      JSON.stringify(input.analyses[i]),
    );
  }
}
