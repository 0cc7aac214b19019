import { infer } from "@selinf/core";
import { debiasedCox, debiasedGlm, doublyDebiased, moce, orthogonalTransform } from "@selinf/debiased";
import { shrinkMeans } from "@selinf/empirical-bayes";
import { partialPenalizedTest } from "@selinf/partial-penalized";
import { coxLasso, logisticLasso } from "@selinf/polyhedral";
import { groupThresholding } from "@selinf/quadratic";
import { multipleTest } from "@selinf/step-down";
import { tune } from "@selinf/tune";
import { variationalIntervals } from "@selinf/variational";
import { expect, it, onTestFinished } from "vitest";
import { binary, correlatedEstimates, estimates, linear, series, survival } from "../apps/bench/src/large-data.js";

const [tall, wide, classes, times] = [linear(80, 12, 4), linear(30, 60, 4), binary(200, 12, 4), survival(120, 12, 4)];
const hypothesis = "x1 = 0.5";

// Each stage can take seconds on large data. It is named by the functions that are running, innermost first.
it.each([
  ["fitPenalized select", classes, logisticLasso({ lambda: 0.02 })],
  ["fitPenalized refit estimateModel", times, coxLasso({ lambda: 0.02 })],
  ["fitPenalized firstSelection", classes, debiasedGlm()],
  ["fitPenalized refitColumn", classes, debiasedGlm()],
  ["fitPenalized crossValidatePenalized", times, debiasedCox()],
  ["fitPenalized fitCoxLasso", times, debiasedCox({ lambda: 0.02 })],
  ["descend inverseRow", survival(200, 70, 4), debiasedCox({ lambda: 0.1, gamma: 0.001, columns: [0] })],
  ["losses crossValidateGamma", times, debiasedCox({ lambda: 0.02, gamma: "cv" })],
  ["ridgeScores correctionScores", wide, moce({ initial: { lambda: 0.3 } })],
  ["ridgeScores directionsOf", wide, orthogonalTransform()],
  ["decompose", wide, doublyDebiased({ columns: [0] })],
  ["TrimmedNodewise.fit", wide, doublyDebiased({ columns: [0] })],
  ["AdmmSolver.solve", tall, partialPenalizedTest({ hypothesis, algorithm: "admm" })],
  ["fitPenalized chooseFit", classes, partialPenalizedTest({ hypothesis, family: "binomial" })],
  ["fitPenalized ordinaryTest", classes, partialPenalizedTest({ hypothesis, family: "binomial" })],
  ["largestEigenvalue", linear(80, 12, 4, 2), groupThresholding({ size: 2 })],
  ["normalDraws", correlatedEstimates(8, 2), multipleTest({ rule: "romanoWolf", draws: 999 })],
  ["romanoWolfThreshold", estimates(8, 2), multipleTest({ rule: "romanoWolf", draws: 999 })],
  ["localMinima", estimates(50, 5), shrinkMeans({ estimator: "ml" })],
  ["groupLinearSure", estimates(50, 5), shrinkMeans({ estimator: "groupLinearSure" })],
  ["semiparametric", estimates(100_000, 5), shrinkMeans({ estimator: "semiparametric" })],
  ["effectsOf", estimates(50, 5), shrinkMeans()],
  ["mosum", series(200, 1), tune({ window: 20, detector: "mosum", sigma: 1, calibration: "scan" })],
  ["noiseLambda lambdaOf", tall, variationalIntervals()],
  ["linearize", tall, variationalIntervals({ lambda: 0.2 })],
  ["lassoSegments", tall, variationalIntervals({ bands: true })],
  ["PathInfluence.moveTo", tall, variationalIntervals({ lambdaGrid: [0.1] })],
])("can be stopped inside %s", (stage, data, method) => {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = Infinity;
  onTestFinished(() => {
    Error.stackTraceLimit = limit;
  });
  const inside = new RegExp(stage.replaceAll(" ", String.raw`\b[^]*\b`));
  const stop = new Error("stop");
  const onProgress = () => {
    if (inside.test(new Error().stack)) throw stop;
  };
  const copy = structuredClone(data);
  expect(() => infer(copy, method, { onProgress })).toThrow(stop);
  // A stopped run leaves nothing half made behind.
  expect(infer(copy, method)).toEqual(infer(structuredClone(data), method));
});
