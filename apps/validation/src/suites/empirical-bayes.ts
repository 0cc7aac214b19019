import { infer } from "@selinf/core";
import { type MeansEstimator, shrinkMeans, shrinkTable, type TableEstimator } from "@selinf/empirical-bayes";
import { createRandom, mean, type Random } from "@selinf/numerics";
import { asPrototype, atLevel } from "../gates.js";
import type { Finding, Study } from "../study.js";

function summary(values: number[]): { measured: number; error: number } {
  const measured = mean(values);
  return { measured, error: Math.sqrt(mean(values.map((value) => (value - measured) ** 2)) / (values.length - 1)) };
}

function lossOf(effects: { adjustedEstimate?: number }[], truth: number[]): number {
  return mean(effects.map(({ adjustedEstimate = Infinity }, i) => (adjustedEstimate - truth[i]) ** 2));
}

interface OneWay {
  label: string;
  /** From a variance that is uniform on (0.1, 1) to the true mean and the variance used. */
  draw(random: Random, variance: number): [number, number];
  uniformNoise?: boolean;
  /** An independent prototype's risks at n = 500, for each of `ONE_WAY_RULES`. */
  expected: number[];
  tolerance: number;
}

const ONE_WAY_RULES: MeansEstimator[] = ["groupLinear", "sure", "semiparametric"];
const ONE_WAY: OneWay[] = [
  {
    label: "(a) normal means",
    draw: (random, v) => [random.normal(), v],
    expected: [0.3398, 0.3359, 0.3407],
    tolerance: 0.01,
  },
  {
    label: "(b) uniform means",
    draw: (random, v) => [random.uniform(), v],
    expected: [0.0814, 0.0716, 0.075],
    tolerance: 0.003,
  },
  { label: "(c) mean = variance", draw: (_, v) => [v, v], expected: [0.0151, 0.0564, 0.0589], tolerance: 0.003 },
  {
    label: "(d) mean = variance = 1/chi-square",
    draw(random): [number, number] {
      const v = 1 / random.chiSquare(10);
      return [v, v];
    },
    expected: [0.0071, 0.0056, 0.0062],
    tolerance: 0.003,
  },
  {
    label: "(e) two groups",
    draw: (random) =>
      random.uniform() < 0.5 ? [2 + Math.sqrt(0.1) * random.normal(), 0.1] : [Math.SQRT1_2 * random.normal(), 0.5],
    expected: [0.1521, 0.194, 0.2325],
    tolerance: 0.006,
  },
  {
    label: "(f) as (c), uniform noise",
    draw: (_, v) => [v, v],
    uniformNoise: true,
    expected: [0.0113, 0.0558, 0.0555],
    tolerance: 0.003,
  },
];

function oneWay(): Finding[] {
  return ONE_WAY.flatMap(({ label, draw, uniformNoise, expected, tolerance }) => {
    const random = createRandom(1);
    const noise = (): number => (uniformNoise ? Math.sqrt(12) * (random.uniform() - 0.5) : random.normal());
    const runs = Array.from({ length: 500 }, () => {
      const pairs = Array.from({ length: 500 }, () => draw(random, 0.1 + 0.9 * random.uniform()));
      const [truth, standardErrors] = [pairs.map(([theta]) => theta), pairs.map(([, v]) => Math.sqrt(v))];
      const data = { estimates: truth.map((theta, i) => theta + standardErrors[i] * noise()), standardErrors };
      const results = ONE_WAY_RULES.map((estimator) => infer(data, shrinkMeans({ estimator })));
      const losses = results.map(({ effects }) => lossOf(effects, truth));
      return { losses, gap: results[0].details.risk - losses[0] };
    });
    const risks = ONE_WAY_RULES.map((rule, k) => ({
      quantity: `${label}: risk of ${rule}`,
      ...summary(runs.map(({ losses }) => losses[k])),
      ...asPrototype(expected[k], tolerance),
    }));
    if (uniformNoise) return risks;
    return [
      ...risks,
      {
        quantity: `${label}: bias of groupLinear's risk estimate`,
        ...summary(runs.map(({ gap }) => gap)),
        ...atLevel(0),
      },
    ];
  });
}

const SIDE = 180;
const SIGMA = 5;
const TWO_WAY_RULES: TableEstimator[] = ["sure", "sureWls", "mainEffectsSure", "ml"];
/** An independent prototype's risks relative to least squares, and the dissertation's, for each of `TWO_WAY_RULES`. */
const TWO_WAY = {
  a: { expected: [0.315, 0.31, 0.311], paper: [0.31, undefined, 0.31, 0.31] },
  b: { expected: [0.433, 0.43, 0.433], paper: [0.45, undefined, 0.58, 1.79] },
  f: { expected: [0.42, 0.416, 0.419], paper: [0.58, undefined, undefined, 0.96] },
};

function twoWayLosses(example: keyof typeof TWO_WAY, random: Random): number[] {
  const effect = (divisor: number): number => (SIGMA * random.normal()) / Math.sqrt(divisor * SIDE);
  const isLarge = Array.from({ length: SIDE }, () => random.uniform() < 0.5);
  const byRow = isLarge.map((large) => (example === "a" ? effect(4) : large ? 1 + effect(200) : effect(2)));
  const byColumn = isLarge.map(() => effect(example === "a" ? 4 : 2));
  const row = Array.from({ length: SIDE * SIDE }, (_, at) => Math.floor(at / SIDE));
  const column = row.map((_, at) => at % SIDE);
  const counts = row.map((i) => {
    if (example === "a") return random.uniform() < 0.9 ? 1 : 9;
    return example === "f" && random.uniform() < 0.2 ? 0 : isLarge[i] ? 25 : 1;
  });
  const truth = row.map((i, at) => byRow[i] + byColumn[column[at]]);
  const values = truth.map((value, at) => value + (SIGMA * random.normal()) / Math.sqrt(counts[at] || 1));
  return [...TWO_WAY_RULES, "leastSquares" as const].map((estimator) =>
    lossOf(infer({ values, row, column, counts }, shrinkTable({ estimator, sigma: SIGMA })).effects, truth),
  );
}

function twoWay(): Finding[] {
  return (["a", "b", "f"] as const).flatMap((example) => {
    const random = createRandom(1);
    const runs = Array.from({ length: 20 }, () => twoWayLosses(example, random));
    const plain = mean(runs.map((losses) => losses[TWO_WAY_RULES.length]));
    const { expected, paper } = TWO_WAY[example];
    const risks: Finding[] = TWO_WAY_RULES.map((rule, k) => ({
      quantity: `(${example}) ${rule}: risk over that of least squares`,
      ...summary(runs.map((losses) => losses[k] / plain)),
      paper: paper[k],
      ...(rule !== "ml" && asPrototype(expected[k], 0.05)),
    }));
    if (example === "a") return risks;
    return [
      ...risks,
      {
        quantity: `(${example}) sure less ml`,
        ...summary(runs.map((losses) => (losses[0] - losses[3]) / plain)),
        gates: [{ source: "requirement", atMost: 0 }],
      },
    ];
  });
}

export const studies: Study[] = [
  {
    name: "one-way",
    method: "shrinkMeans",
    accuracy: "exact",
    design:
      "Mean squared error for 500 means, against an independent prototype's; 500 runs. The examples of Weinstein (2015), section 1.5.",
    run: oneWay,
  },
  {
    name: "two-way",
    method: "shrinkTable",
    accuracy: "asymptotic",
    design:
      "180 by 180 cells: (a) counts unrelated to the effects, (b) row effects tied to the counts, (f) the same with a fifth of the cells empty; 20 runs. Weinstein (2015), Table 3, whose (f), and ml in (b), an independent prototype does not reproduce either.",
    run: twoWay,
  },
];
