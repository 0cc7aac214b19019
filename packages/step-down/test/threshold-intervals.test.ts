import { infer } from "@selinf/core";
import { createRandom, normalCdf, truncatedTails } from "@selinf/numerics";
import { checkMethod, checkRegion } from "@selinf/testkit";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { thresholdIntervals } from "../src/index.js";
import { ModifiedPratt } from "../src/threshold/modified-pratt.js";
import { thresholdIntervalsOptions } from "../src/threshold/options.js";
import { QuasiConventional } from "../src/threshold/quasi-conventional.js";
import { SelectedNormal } from "../src/threshold/selected-normal.js";
import { Shortest } from "../src/threshold/shortest.js";
import { expectReference, randomEstimates } from "./support.js";

const { cases } = readFixture(new URL("fixtures/threshold-cases.json", import.meta.url));
const TYPES = thresholdIntervalsOptions.intervalType.choices;
const effectsAt = (estimates, options, alpha = 0.05) =>
  infer({ estimates }, thresholdIntervals(options), { alpha }).effects;

describe.each(cases)("reference: $name", ({ input, expected, tolerance }) => {
  test.each(TYPES)("%s", (intervalType) => {
    const { estimates, standardErrors, selection, alpha } = input;
    const tuning = { quasiConventional: { lengthWeight: input.lambda }, modifiedPratt: { ratio: input.ratio } }[
      intervalType
    ];
    const method = thresholdIntervals({
      rule: selection.rule,
      cutoff: selection.cutoff,
      selectionLevel: selection.level,
      intervalType,
      ...tuning,
    });
    const { effects, details } = infer({ estimates, standardErrors }, method, { alpha });
    expect(details.selected).toEqual(expected.selected);
    expectReference(
      effects.map((e) => [e.index, e.zCutoff, e.interval, e.mle, e.adjustedEstimate, e.pValue]),
      expected.effects.map((e) => [e.index, e.zCutoff, e[intervalType], e.mle, e.medianUnbiased, e.pValue]),
      tolerance,
    );
    if (intervalType === "likelihoodRatio" || intervalType === "fcrAdjusted") return;
    expect(effects.map(({ sign }) => sign !== "positive" && sign !== "negative")).toEqual(
      expected.effects.map((e) => e.zeroAccepted),
    );
  });
});

test("Benjamini and Weinstein's constants", () => {
  const shortest = new Shortest(new SelectedNormal(1), 0.05);
  const pratt = new ModifiedPratt(shortest, 1.4);
  const quasi = new QuasiConventional(shortest, 0.4);
  const near = { absolute: 6e-7 };
  expectClose(
    [shortest.oneSidedFrom, shortest.symmetricFrom, shortest.zeroAcceptedTo],
    [1.179509, 2.669501, 2.411994],
    near,
  );
  expectClose(
    [pratt.leapAt, pratt.zeroFrom, pratt.zeroTo, pratt.right(pratt.leapAt)],
    [0.957049, 2.149577, 3.804007, 4.458652],
    near,
  );
  expectClose(
    [quasi.oneSidedFrom, quasi.zeroFrom, quasi.zeroTo, quasi.jumpAt],
    [1.024312, 2.233196, 2.737278, 3.594013],
    near,
  );
});

test.each([
  [1, 1.21],
  [1.5, 1.234],
  [2, 1.254],
  [3, 1.285],
])("at cutoff %d a length budget of %d is a weight of 0.4, and is kept", (cutoff, lengthBudget) => {
  const grid = Array.from({ length: 500 }, (_, i) => cutoff + i / 100);
  const quasi = effectsAt(grid, { cutoff, lengthBudget });
  expectClose(quasi[0].lengthWeight, 0.4, { absolute: 0.005 });
  const length = ({ interval }) => interval[1] - interval[0];
  const ratios = effectsAt(grid, { cutoff, intervalType: "shortest" }).map(
    (effect, i) => length(quasi[i]) / length(effect),
  );
  expect(Math.max(...ratios)).toBeLessThanOrEqual(lengthBudget);
  expect(Math.max(...ratios)).toBeGreaterThan(lengthBudget - 0.01);
});

test("the sign is settled in steps, and an end at zero opens", () => {
  const effects = effectsAt([2.2, 2.3, 2.5, 2.8, -2.3, -2.5], { cutoff: 1 });
  expect(effects.map(({ sign }) => sign)).toEqual([
    "unsettled",
    "nonNegative",
    "positive",
    "positive",
    "nonPositive",
    "negative",
  ]);
  expect(effects.map(({ openAtZero }) => openAtZero)).toEqual([false, false, true, false, false, true]);
});

test("properties at any cutoff, level and tuning", () => {
  const property = fc.property(
    fc.constantFrom(0, 0.05, 0.7, 1.96, 3, 5.45, 9, 30, 45),
    fc.constantFrom(1e-6, 0.001, 0.05, 0.2, 0.45),
    fc.constantFrom(1, 1.01, 1.5, 3),
    fc.constantFrom(0.01, 0.4, 10),
    (cutoff, alpha, ratio, lengthWeight) => {
      const grid = [0, 1e-9, 0.01, 0.1, 0.3, 0.6, 1, 1.5, 2, 3, 5, 8, 40].map((excess) => cutoff + excess);
      const [quasi, shortest, pratt, equal, likelihood] = TYPES.slice(0, 5).map((intervalType) => {
        const options = {
          cutoff,
          intervalType,
          ...{ quasiConventional: { lengthWeight }, modifiedPratt: { ratio } }[intervalType],
        };
        const effects = effectsAt(grid, options, alpha);
        for (const end of [0, 1])
          expect(
            effects.every(({ interval }, i) => i === 0 || interval[end] >= effects[i - 1].interval[end] - 1e-9),
          ).toBe(true);
        expect(effects.every(({ mle, estimate }) => mle >= 0 && mle <= estimate)).toBe(true);
        const mirrored = infer({ estimates: [-4 * grid[6]], standardErrors: [4] }, thresholdIntervals(options), {
          alpha,
        });
        expectClose(mirrored.effects[0].interval, effects[6].interval.map((end) => -4 * end).reverse(), {
          absolute: 1e-9,
        });
        return effects;
      });
      expectClose(
        quasi.map((e) => e.interval[1]),
        shortest.map((e) => e.interval[1]),
        { absolute: 1e-12 },
      );
      expectClose(equal[0].interval[0], shortest[0].interval[0], { absolute: 1e-8 });
      expect(pratt.map(({ sign }) => sign === "positive")).toEqual(equal.map(({ pValue }) => pValue < alpha));
      for (const effects of [quasi, shortest, equal, likelihood])
        expectClose(effects[12].interval, effects[12].naive.interval, { absolute: 1e-8 });
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
});

test.each(["shortest", "quasiConventional", "modifiedPratt", "equalTailed"])(
  "the x whose %s interval holds a mean have mass 1 − alpha",
  (intervalType) => {
    const step = 0.002;
    const grid = Array.from({ length: 3500 }, (_, i) => 1 + (i + 0.5) * step);
    const effects = effectsAt(grid, { cutoff: 1, intervalType });
    for (const mean of [0.4, 3]) {
      const selection = normalCdf(mean - 1) + normalCdf(-mean - 1);
      let mass = 0;
      for (const { estimate, interval } of effects)
        for (const t of [mean, -mean])
          if (interval[0] <= t && t <= interval[1])
            mass += normalCdf(estimate + step / 2 - t) - normalCdf(estimate - step / 2 - t);
      expectClose(mass / selection, 0.95, { absolute: 0.001 });
    }
  },
);

test("correlations go through Fisher's transform and come back", () => {
  const options = { rule: "estimate", cutoff: 0.6, subjects: 16 };
  const { effects, guarantee } = checkMethod(thresholdIntervals(options), {
    estimates: [0.3, 0.7228, 0.723, -0.7392, 0.7394],
  });
  expect(effects.map(({ sign }) => sign)).toEqual(["unsettled", "nonNegative", "nonPositive", "positive"]);
  expect([effects[0].estimate, guarantee.accuracy]).toEqual([0.7228, "asymptotic"]);
  const { law, region, observed, adjustedEstimate } = effects[3];
  expectClose(truncatedTails({ ...law, mean: Math.atanh(adjustedEstimate) }, region, observed).sf, 0.5, {
    absolute: 1e-10,
  });
  checkRegion(thresholdIntervals(options), { estimates: [0.3, 0.7] });
});

test.each(thresholdIntervalsOptions.rule.choices)("the regions of the rule %s equal rerunning it", (rule) => {
  const cutoff = { z: 1.5, estimate: 1 }[rule];
  checkRegion(thresholdIntervals({ rule, cutoff }), randomEstimates(createRandom(1), 12, 0));
});

test.each(TYPES)("%s conforms, and bounds the false coverage rate only for independent estimates", (intervalType) => {
  const method = thresholdIntervals({ intervalType });
  const independent = checkMethod(method, randomEstimates(createRandom(2), 8, 0));
  expect(independent.details.falseCoverageRate).toBe(intervalType === "likelihoodRatio" ? undefined : 0.05);
  expect(independent.guarantee.intervalAccuracy).toBe(TYPES.indexOf(intervalType) < 4 ? undefined : "heuristic");
  expect(checkMethod(method, randomEstimates(createRandom(2), 8, 2)).details.falseCoverageRate).toBeUndefined();
  expect(infer({ estimates: [0.1] }, thresholdIntervals({ intervalType, rule: "benjaminiHochberg" })).effects).toEqual(
    [],
  );
});

test.each([
  [
    {
      covariance: [
        [1, 0.5],
        [0.5, 1],
      ],
    },
    { rule: "benjaminiHochberg" },
    /`multipleTest`/,
  ],
  [{ standardErrors: [1, 0] }, {}, /`standardErrors` is 0 at row 1/],
  [{}, { cutoff: -1 }, /`cutoff`/],
  [{}, { rule: "z" }, /needs a `cutoff`/],
  [{}, { intervalType: "modifiedPratt", ratio: 0.9 }, /`ratio`/],
  [{}, { lengthWeight: 0 }, /`lengthWeight`/],
  [{}, { lengthWeight: 1, lengthBudget: 1.3 }, /without `lengthBudget`/],
  [{}, { subjects: 20 }, /"x0" is 3/],
])("refuses %j with %j", (fields, options, message) => {
  expectInputError(() => infer({ estimates: [3, 0.2], ...fields }, thresholdIntervals(options)), message);
});

test("refuses an alpha of one half", () => expectInputError(() => effectsAt([3], {}, 0.5), /below 0.5/));
