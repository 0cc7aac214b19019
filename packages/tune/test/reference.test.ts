import { createContext, infer } from "@selinf/core";
import { describe, expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose } from "../../../test/support/expect.js";
import { fromMaxima } from "../src/calibrations/monte-carlo.js";
import { createDetector } from "../src/detectors/detector.js";
import { segment } from "../src/detectors/segment.js";
import { binarySegmentation, mosum, pelt, seededSegmentation, tune } from "../src/index.js";
import { toSeries } from "../src/series.js";
import { ranksOf, statisticOf } from "./support.js";

const { cases } = readFixture(new URL("./fixtures/tune-cases.json", import.meta.url));

function detectorOf({ detector, bicMaxSteps, penalty, h, eta, intervals, ...rest }) {
  if (bicMaxSteps) return binarySegmentation({ criterion: "bic", maxSteps: bicMaxSteps });
  if (detector === "binary") return binarySegmentation(rest);
  if (detector === "seeded") return seededSegmentation(rest);
  if (detector === "pelt") return pelt({ ...rest, sizePenalty: penalty });
  if (detector === "mosum") return mosum({ ...rest, window: h, separation: eta });
  const candidates = { thresholdFactor: 1, forEach: (visit) => intervals.map(([start, end]) => visit(start, end)) };
  return createDetector("wild", {}, (signal, context) => segment(signal, candidates, rest, context));
}

describe.each(cases)("$name", ({ input, expected, tolerance }) => {
  const data = input.z ? { values: input.z } : { values: input.y, x: input.x };
  // The paper's uncorrected bootstrap is not offered.
  const tests = input.tests
    .map((given, k) => ({ ...given, wanted: expected.tests[k] }))
    .filter(({ variant }) => variant !== "paper");

  test.each(tests)(
    "$statistic by $threshold, window $h",
    ({ statistic, h, threshold, alpha, sigma, trim, norm, wanted }) => {
      const options = {
        statistic,
        window: h,
        calibration: threshold,
        sigma,
        trim,
        norm,
        changepoints: input.changepoints,
      };
      const { effects, details } = infer(data, tune({ ...options, draws: wanted.maxima && 19 }), { alpha });
      expect(effects.map(({ testable }) => testable)).toEqual(wanted.statistics.map((value) => value !== null));
      const tested = effects.filter(({ testable }) => testable);
      const present = (list) => list.filter((_, k) => effects[k].testable);
      expectClose(
        tested.map((effect) => effect.statistic),
        present(wanted.statistics),
        tolerance,
      );
      if (wanted.sigma) expectClose(details.sigma, wanted.sigma, tolerance);
      if (!wanted.maxima) {
        expectClose(details.threshold, wanted.threshold, tolerance);
        expectClose(
          tested.map((effect) => effect.adjustedPValue),
          present(wanted.pValues),
          tolerance,
        );
        expect(effects.map((effect) => effect.rejected)).toEqual(wanted.rejected);
        return;
      }
      const scan = statisticOf(data, options).resampling.scanner();
      const draws = { simulate: input.noise, bootstrap: input.multipliers, permutation: input.permutations }[threshold];
      const maxima = draws.map((draw) =>
        Math.max(...scan(toSeries({ values: statistic === "wilcoxon" ? ranksOf(draw) : draw }).values.data)),
      );
      expectClose(maxima, wanted.maxima, tolerance);
      const law = fromMaxima(Float64Array.from(maxima).sort(), alpha);
      expectClose(law.threshold, wanted.threshold, tolerance);
      expectClose(
        tested.map((effect) => law.tail(effect.statistic).adjustedPValue),
        present(wanted.pValues),
        tolerance,
      );
      expect(effects.map((effect) => effect.statistic > law.threshold)).toEqual(wanted.rejected);
    },
  );

  for (const [k, given] of input.detectors.entries()) {
    test(`detector ${k}: ${given.detector}`, () => {
      const { cusum, ...wanted } = expected.detectors[k];
      const found = detectorOf(given).select(data, createContext());
      expect(found).toMatchObject(wanted);
      if (cusum) expectClose(found.cusum, cusum, tolerance);
    });
  }
});
