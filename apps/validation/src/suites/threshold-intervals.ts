import { type Interval, infer } from "@selinf/core";
import { contains, createRandom, mean, normalCdf } from "@selinf/numerics";
import { type IntervalType, thresholdIntervals } from "@selinf/step-down";
import { asPrototype, atLevel, withinLevel } from "../gates.js";
import type { Finding, Study } from "../study.js";

const MEANS = [-1e-6, 1, 3, 5];
const STEP = 0.001;

/** Cutoff, type, and for each mean the length, chance of the right sign and coverage, by an independent quadrature. */
const TABLE: [number, IntervalType, number[]][] = [
  [1, "shortest", [4.131, 0.025, 0.95, 4.181, 0.151, 0.95, 4.074, 0.738, 0.95, 3.824, 0.995, 0.95]],
  [1, "modifiedPratt", [3.27, 0.05, 0.95, 3.533, 0.24, 0.951, 4.612, 0.822, 0.95, 5.197, 0.998, 0.95]],
  [1, "quasiConventional", [4.001, 0.04, 0.95, 4.099, 0.208, 0.95, 4.228, 0.797, 0.95, 3.863, 0.997, 0.95]],
  [1, "likelihoodRatio", [3.788, 0.023, 0.954, 3.922, 0.143, 0.934, 4.148, 0.729, 0.945, 3.968, 0.995, 0.949]],
  [1, "equalTailed", [3.843, 0.025, 0.95, 4.0, 0.151, 0.95, 4.161, 0.738, 0.95, 3.962, 0.995, 0.95]],
  [3, "shortest", [5.446, 0.025, 0.95, 5.454, 0.106, 0.958, 5.231, 0.414, 0.95, 4.218, 0.902, 0.95]],
  [3, "modifiedPratt", [4.2, 0.05, 0.95, 4.439, 0.179, 0.956, 5.072, 0.519, 0.949, 5.218, 0.934, 0.95]],
  [3, "quasiConventional", [5.391, 0.04, 0.95, 5.423, 0.151, 0.978, 5.308, 0.482, 0.95, 4.299, 0.924, 0.95]],
  [3, "likelihoodRatio", [4.706, 0.02, 0.961, 4.833, 0.088, 0.98, 5.066, 0.38, 0.978, 4.578, 0.889, 0.934]],
  [3, "equalTailed", [4.786, 0.025, 0.95, 4.949, 0.106, 0.95, 5.145, 0.414, 0.949, 4.536, 0.902, 0.95]],
];

/** Mean length, chance of the right weak sign, and coverage, by the midpoint rule over both sides of the hole. */
function byQuadrature(cutoff: number, intervalType: IntervalType): number[] {
  const estimates = Array.from({ length: Math.round((11 - cutoff) / STEP) }, (_, i) => cutoff + (i + 0.5) * STEP);
  const ratio = intervalType === "modifiedPratt" ? 1.5 : undefined;
  const { effects } = infer({ estimates }, thresholdIntervals({ cutoff, intervalType, ratio }));
  return MEANS.flatMap((truth) => {
    const selection = normalCdf(truth - cutoff) + normalCdf(-truth - cutoff);
    let [length, sign, coverage] = [0, 0, 0];
    for (const [i, { interval = [0, 0] as const }] of effects.entries()) {
      // A negative estimate is the mirror image of a positive one with the opposite mean.
      for (const t of [truth, -truth]) {
        const mass = (normalCdf(t - estimates[i] + STEP / 2) - normalCdf(t - estimates[i] - STEP / 2)) / selection;
        length += mass * (interval[1] - interval[0]);
        if (t > 0 && interval[0] >= 0) sign += mass;
        if (contains([interval], t)) coverage += mass;
      }
    }
    return [length, sign, coverage];
  });
}

function tableOne(): Finding[] {
  return TABLE.flatMap(([cutoff, intervalType, expected]) => {
    const cells = byQuadrature(cutoff, intervalType);
    const label = `cutoff ${cutoff}, ${intervalType}`;
    const approximate = intervalType === "likelihoodRatio";
    return [
      {
        quantity: `${label}: largest gap to an independent quadrature, of 12 cells`,
        measured: Math.max(...cells.map((cell, i) => Math.abs(cell - expected[i]))),
        ...asPrototype(0, 0.005),
      },
      {
        quantity: `${label}: lowest coverage`,
        measured: Math.min(...cells.filter((_, i) => i % 3 === 2)),
        // The quadrature places the ends of the covering range only to half a step.
        error: STEP / 2,
        nominal: 0.95,
        ...(approximate
          ? { accuracy: "asymptotic", cause: "The interval is approximate, and labelled so." }
          : withinLevel(0.95)),
      },
    ];
  });
}

function falseCoverage(): Finding[] {
  const runs = 20_000;
  const truth = Array.from({ length: 200 }, (_, h) => (h < 20 ? 3 : 0));
  const rate = (quantity: string, intervalType: IntervalType, naive: boolean, rest: Partial<Finding>): Finding => {
    const random = createRandom(1);
    const method = thresholdIntervals({ rule: "benjaminiHochberg", selectionLevel: 0.1, intervalType });
    const shares = Array.from({ length: runs }, () => {
      const { effects } = infer({ estimates: truth.map((value) => value + random.normal()) }, method, { alpha: 0.1 });
      const misses = effects.filter((effect) => {
        const interval = (naive ? effect.naive?.interval : effect.interval) as Interval;
        return !contains([interval], truth[effect.index]) || (effect.openAtZero && truth[effect.index] === 0);
      });
      return misses.length / Math.max(effects.length, 1);
    });
    const measured = mean(shares);
    const error = Math.sqrt(mean(shares.map((share) => (share - measured) ** 2)) / runs);
    return { quantity: `false coverage rate, ${quantity}`, measured, error, ...rest };
  };
  return [
    rate("equalTailed", "equalTailed", false, atLevel(0.1)),
    rate("quasiConventional", "quasiConventional", false, withinLevel(0.1)),
    rate("fcrAdjusted", "fcrAdjusted", false, withinLevel(0.1)),
    rate("naive intervals", "fcrAdjusted", true, {}),
  ];
}

export const studies: Study[] = [
  {
    name: "table-one",
    method: "thresholdIntervals",
    accuracy: "exact",
    design:
      "Length, sign determination and coverage of 95% intervals at means just below 0, 1, 3 and 5, by quadrature: Benjamini and Weinstein (2011), Table 1.",
    run: tableOne,
  },
  {
    name: "false-coverage",
    method: "thresholdIntervals",
    accuracy: "exact",
    design: "180 means of 0 and 20 of 3, with unit errors; Benjamini-Hochberg at 0.1; 90% intervals; 20,000 runs.",
    run: falseCoverage,
  },
];
