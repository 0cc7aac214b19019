import { type Effect, infer } from "@selinf/core";
import {
  type FalseNegativeControlOptions,
  falseNegativeControl,
  type OrthogonalTransformOptions,
  orthogonalTransform,
} from "@selinf/debiased";
import { Cholesky, createMatrix, createRandom, mean, median, type Random, symmetricEigen } from "@selinf/numerics";
import { gaussianDesign } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { coverageOf, isNull, isSignal, judged, runsOf } from "../full-model.js";
import { asPrototype, withinLevel } from "../gates.js";
import type { Finding, Study } from "../study.js";

const LEAKAGE = "The other coefficients leak into each estimate; the result is labelled heuristic.";

/** Correlation, rows and columns; the median coverage and length by an independent prototype, and in the paper. */
const TABLE_FIVE = [
  [0.9, 70, 2450, 0.98, 1.986, 0.98, 1.975],
  [0.9, 35, 1225, 0.979, 2.814, 0.981, 2.801],
  [0.1, 70, 2450, 0.869, 0.663, 0.87, 0.663],
  [0.1, 70, 1225, 0.884, 0.671, 0.906, 0.671],
  [0.1, 35, 2450, 0.844, 0.936, 0.836, 0.936],
];

function tableFive(): Finding[] {
  const random = createRandom(1);
  return TABLE_FIVE.flatMap(([correlation, rows, columns, coverage, length, paperCoverage, paperLength]) => {
    const supposedCoefficients = Array.from({ length: columns }, (_, j) => Number(j >= columns - 5));
    const method = orthogonalTransform({ sigma: 1, supposedCoefficients, leakageMax: false });
    const designs = Array.from({ length: 20 }, () => {
      const x = gaussianDesign(random, { rows, columns, correlation, structure: "equal" });
      const effects = infer({ x, y: new Float64Array(rows) }, method, { alpha: 0.01 }).effects.slice(0, 1000);
      return [
        median(effects.map((effect) => effect.coverage ?? 0)),
        median(effects.map(({ interval }) => (interval ? interval[1] - interval[0] : 0))),
      ];
    });
    const label = `correlation ${correlation}, ${rows} × ${columns}`;
    const tolerance = correlation > 0.5 ? 0.01 : 0.08;
    return [
      {
        quantity: `${label}: median coverage`,
        measured: mean(designs.map(([own]) => own)),
        nominal: 0.99,
        paper: paperCoverage,
        cause: LEAKAGE,
        ...asPrototype(coverage, tolerance),
      },
      {
        quantity: `${label}: median length`,
        measured: mean(designs.map(([, own]) => own)),
        paper: paperLength,
        ...asPrototype(length, 0.02 * length),
      },
    ];
  });
}

function repairs(): Finding[] {
  const variants: [string, OrthogonalTransformOptions, Partial<Finding>, Partial<Finding>][] = [
    [
      "as published",
      { sigma: 1 },
      { cause: LEAKAGE, ...asPrototype(0.74, 0.03) },
      { cause: LEAKAGE, ...asPrototype(0.75, 0.1) },
    ],
    [
      "lasso correction",
      { sigma: 1, lassoCorrection: Math.sqrt(Math.log(1225) / 70) },
      asPrototype(0.99, 0.01),
      { cause: LEAKAGE, ...asPrototype(0.885, 0.07) },
    ],
    ["null-effects variance", { sigma: "nullEffects" }, asPrototype(0.992, 0.01), withinLevel(0.99)],
    ["bias bound of 5", { sigma: 1, biasBound: 5 }, withinLevel(0.99), withinLevel(0.99)],
  ];
  const draws = [
    ...runsOf(
      80,
      1,
      (random) => gaussianDesign(random, { rows: 70, columns: 1225, correlation: 0.1, structure: "equal" }),
      () => [1, 1, 1, 1, 1],
    ),
  ];
  return variants.flatMap(([name, options, nulls, signals]) => {
    const runs = draws.map(({ data, truth }) =>
      judged(infer(data, orthogonalTransform({ leakageMax: false, ...options }), { alpha: 0.01 }).effects, truth),
    );
    return [
      coverageOf(`${name}, nulls`, runs, isNull, { nominal: 0.99, ...nulls }),
      coverageOf(`${name}, signals`, runs, isSignal, { nominal: 0.99, ...signals }),
    ];
  });
}

const WEAK = "Weak signals are not counted, so more than epsilon of them are missed; the guarantee says so.";
const missedOf = (effects: Effect[]): number => (10 - effects.filter(({ index }) => index < 10).length) / 10;
const falseOf = (effects: Effect[]): number =>
  effects.filter(({ index }) => index >= 10).length / Math.max(effects.length, 1);

function shiftedScores(): Finding[] {
  const random = createRandom(1);
  const runsAt = (
    shift: number,
    options: FalseNegativeControlOptions = {},
  ): { effects: Effect[]; details: { signals: number } }[] =>
    Array.from({ length: 4000 }, () => {
      const estimates = Array.from({ length: 200 }, (_, j) => random.normal() + (j < 10 ? shift : 0));
      return infer({ estimates }, falseNegativeControl({ bound: 0.119, ...options }));
    });
  const bounds = [
    [200, 0.119],
    [1000, 0.064],
  ].map(([p, expected]): Finding => {
    const { bound = Number.NaN } = infer(
      { estimates: new Float64Array(p) },
      falseNegativeControl({ draws: 5000 }),
    ).details;
    return {
      quantity: `bounding constant for ${p} independent nulls`,
      measured: bound,
      ...asPrototype(expected, 0.005),
    };
  });
  const rows = [
    [3, 8.1, 0.348, 0.27, 0.16, 0.32],
    [4, 10, 0.157, 0.153, 0.49, 0.118],
    [5, 10.8, 0.071, 0.111, 0.89, 0.023],
  ].flatMap(([shift, signals, missed, wrong, held, rounded]) => {
    const runs = runsAt(shift);
    return [
      {
        quantity: `shift ${shift}: mean count of signals`,
        measured: mean(runs.map(({ details }) => details.signals)),
        ...asPrototype(signals, 0.4),
      },
      {
        quantity: `shift ${shift}: mean share missed`,
        measured: mean(runs.map(({ effects }) => missedOf(effects))),
        nominal: 0.1,
        cause: WEAK,
        ...asPrototype(missed, 0.02),
      },
      {
        quantity: `shift ${shift}: mean share of false positives`,
        measured: mean(runs.map(({ effects }) => falseOf(effects))),
        ...asPrototype(wrong, 0.02),
      },
      rateFinding(
        `shift ${shift}: runs that miss at most 0.1`,
        runs.map(({ effects }) => missedOf(effects) <= 0.1),
        asPrototype(held, 0.03),
      ),
      {
        quantity: `shift ${shift}: mean share missed, rounding up`,
        measured: mean(runsAt(shift, { roundUp: true }).map(({ effects }) => missedOf(effects))),
        nominal: 0.1,
        cause: WEAK,
        ...asPrototype(rounded, 0.02),
      },
    ];
  });
  return [
    ...bounds,
    ...rows,
    rateFinding(
      "no signal: runs that count one",
      runsAt(0).map(({ details }) => details.signals > 0),
      { nominal: 1 / Math.sqrt(Math.log(200)), ...asPrototype(0.45, 0.03) },
    ),
  ];
}

/** Rows whose precision matrix is a random graph, shifted to be barely positive definite and scaled to a unit diagonal. */
function graphDesign(random: Random): number[][] {
  const precision = createMatrix(200, 200);
  for (let j = 0; j < 200; j++) {
    for (let i = 0; i < j; i++)
      if (random.uniform() < 0.02)
        precision.data[i + j * 200] = precision.data[j + i * 200] = 0.4 + 0.4 * random.uniform();
  }
  const diagonal = 0.05 - symmetricEigen(precision).values[199];
  const { factor } = Cholesky.ofIndependent({
    ...precision,
    data: precision.data.map((value, at) => (at % 201 === 0 ? 1 : value / diagonal)),
  });
  return Array.from({ length: 150 }, () => Array.from(factor.solveUpper(random.fillNormal(new Float64Array(200)))));
}

function regressionTable(): Finding[] {
  const method = falseNegativeControl({ initial: { lambda: "cv" } });
  return [
    [0.3, 0.37, 0.16, 0.19, 0.2],
    [0.5, 0.09, 0.01, 0.04, 0.13],
  ].flatMap(([size, missed, wrong, paperMissed, paperWrong]) => {
    const runs = Array.from(
      runsOf(20, 10, graphDesign, () => Array(10).fill(size)),
      ({ data }) => infer(data, method).effects,
    );
    return [
      {
        quantity: `coefficients of ${size}: mean share missed`,
        measured: mean(runs.map(missedOf)),
        nominal: 0.1,
        paper: paperMissed,
        cause: WEAK,
        ...asPrototype(missed, 0.06),
      },
      {
        quantity: `coefficients of ${size}: mean share of false positives`,
        measured: mean(runs.map(falseOf)),
        paper: paperWrong,
        ...asPrototype(wrong, 0.06),
      },
    ];
  });
}

export const studies: Study[] = [
  {
    name: "orthogonal-coverage",
    method: "orthogonalTransform",
    accuracy: "heuristic",
    design:
      "Equally correlated columns, five unit coefficients, known sigma; exact coverage of 99% intervals for 1,000 nulls, averaged over 20 designs. Battey and Reid (2022), Table 5.",
    run: tableFive,
  },
  {
    name: "orthogonal-repairs",
    method: "orthogonalTransform",
    accuracy: "heuristic",
    design: "70 × 1225, equal correlations of 0.1, five unit coefficients, 99% intervals; 80 data sets.",
    run: repairs,
  },
  {
    name: "false-negatives-scores",
    method: "falseNegativeControl",
    accuracy: "asymptotic",
    design: "200 independent z-scores, ten of them shifted, epsilon 0.1; 4,000 runs.",
    run: shiftedScores,
  },
  {
    name: "false-negatives-regression",
    method: "falseNegativeControl",
    accuracy: "asymptotic",
    design:
      "150 × 200 from a random sparse precision matrix, ten equal coefficients, a cross-validated lasso, epsilon 0.1; 10 responses on each of 20 designs. Jeng and Chen (2019), Table 1, whose signal strength cannot be rebuilt from the text.",
    run: regressionTable,
  },
];
