import { infer } from "@selinf/core";
import { createRandom, normalQuantile, quantile } from "@selinf/numerics";
import { winners } from "@selinf/step-down";
import { gaussianDesign } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { asPrototype, atLevel, withinLevel } from "../gates.js";
import type { Finding, Study } from "../study.js";

interface Setting {
  label: string;
  m: number;
  count?: number;
  /** The first mean; the others are 0. */
  lead?: number;
  equal?: number;
  serial?: number;
  /** The prototype's coverage, naive, conditional and hybrid, and its median lengths for the last two. */
  expected: [coverage: number[], lengths: number[]];
}

// biome-ignore format: one row per setting
const SETTINGS: Setting[] = [
  { label: "best of 10 equal means", m: 10, expected: [[77.8, 94.8, 95.0], [2.7, 1.32]] },
  { label: "best of 10, one ahead by 4", m: 10, lead: 4, expected: [[95.2, 95.3, 95.6], [1.05, 1.07]] },
  { label: "best of 50 equal, correlation 0.5", m: 50, equal: 0.5, expected: [[70.2, 94.9, 95.2], [2.75, 1.41]] },
  { label: "top 5 of 50 equal, AR(0.8)", m: 50, count: 5, serial: 0.8, expected: [[77.8, 95.3, 95.9], [2.77, 1.41]] },
];
const RUNS = 4000;
const NAIVE_REACH = normalQuantile(0.975);

function findings(
  { label, m, count = 1, lead = 0, equal = 0, serial = 0, expected }: Setting,
  hybrid: boolean,
): Finding[] {
  const random = createRandom(1);
  const means = Array.from({ length: m }, (_, h) => (h === 0 ? lead : 0));
  const covariance =
    equal + serial > 0
      ? means.map((_, i) => means.map((_, j) => (i === j ? 1 : equal + serial ** Math.abs(i - j))))
      : undefined;
  const runs = gaussianDesign(random, { rows: RUNS, columns: m, correlation: serial }).map((noise) => {
    const common = Math.sqrt(equal) * random.normal();
    const estimates = noise.map((value, h) => means[h] + common + Math.sqrt(1 - equal) * value);
    return infer({ estimates, covariance }, winners({ count, hybrid })).effects.map(
      ({ index, interval = [NaN, NaN] }) => ({
        covers: interval[0] <= means[index] && means[index] <= interval[1],
        naiveCovers: Math.abs(estimates[index] - means[index]) <= NAIVE_REACH,
        length: (interval[1] - interval[0]) / (2 * NAIVE_REACH),
      }),
    );
  });
  const [coverages, medians] = expected;
  const k = Number(hybrid);
  const level = (hybrid ? withinLevel : atLevel)(0.95);
  const gates = [level, asPrototype(coverages[k + 1] / 100, 0.015)].flatMap(({ gates = [] }) => gates);
  const lengths = runs.flat().map(({ length }) => length);
  return [
    rateFinding(
      `${label}: coverage`,
      runs.map((run) => run.map(({ covers }) => covers)),
      { ...level, gates },
    ),
    ...(hybrid
      ? []
      : [
          rateFinding(
            `${label}: naive coverage`,
            runs.map((run) => run.map(({ naiveCovers }) => naiveCovers)),
            asPrototype(coverages[0] / 100, 0.015),
          ),
        ]),
    {
      quantity: `${label}: median length over naive`,
      measured: quantile(lengths, 0.5),
      ...asPrototype(medians[k], 0.1 * medians[k]),
    },
    { quantity: `${label}: 95th percentile of that`, measured: quantile(lengths, 0.95) },
  ];
}

export const studies: Study[] = [true, false].map((hybrid) => ({
  name: hybrid ? "hybrid" : "conditional",
  method: "winners",
  accuracy: "exact",
  design: `Normal estimates of unit variance, \`hybrid: ${hybrid}\`; 4,000 runs.`,
  run: (): Finding[] => SETTINGS.flatMap((setting) => findings(setting, hybrid)),
}));
