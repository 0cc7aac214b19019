import { type Effect, infer, type Method, type RegressionData, type Result } from "@selinf/core";
import { column, contains, createMatrix, createRandom, dot, mean, QR, type Random } from "@selinf/numerics";
import {
  covarianceStatistic,
  type GroupStepwiseOptions,
  groupForward,
  groupLasso,
  groupStepwise,
  groupThresholding,
} from "@selinf/quadratic";
import { gaussianDesign, linearResponse, uniformityPValue } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { asPrototype, asPublished, atLevel, RARELY, rateTolerance, USUALLY } from "../gates.js";
import { type Finding, type Study, uniformityFinding } from "../study.js";

const labelsOf = (sizes: number[]): number[] => sizes.flatMap((size, g) => Array(size).fill(g));
const pValueOf = (effect: Effect): number => effect.pValue ?? Number.NaN;

function nullFindings(quantity: string, pValues: number[]): Finding[] {
  const rejections = pValues.map((p) => p < 0.05);
  return [
    rateFinding(`${quantity} below 0.05`, rejections, atLevel(0.05)),
    uniformityFinding(quantity, uniformityPValue(pValues)),
  ];
}

const PAPER_POWER = [0.532, 0.47, 0.454, 0.521, 0.641];

function power(): Finding[] {
  const random = createRandom(1);
  const groups = labelsOf(Array(50).fill(2));
  const method = groupStepwise({ sigma: 1, sizePenalty: "bic", keepTrailing: true });
  const runs = Array.from({ length: 1000 }, () => {
    const x = gaussianDesign(random, { rows: 100, columns: 100 });
    const coefficients = Array.from(
      { length: 10 },
      () => (random.uniform() < 0.5 ? 2 : -2) * Math.sqrt(Math.log(50) / 100),
    );
    return infer({ x, y: linearResponse(random, x, coefficients).y, groups }, method).effects;
  });
  const counts = Array.from({ length: 20 }, (_, size) => runs.filter(({ length }) => length === size).length);
  const complete = runs.filter((effects) => effects.filter(({ index }) => index < 5).length === 5);
  const nulls = complete.flatMap((effects) => effects.filter(({ index }) => index >= 5).slice(0, 1));
  return [
    ...PAPER_POWER.map((paper, step) => {
      const outcomes = runs.flatMap((effects) => (effects[step]?.index < 5 ? [pValueOf(effects[step]) < 0.05] : []));
      return rateFinding(`power at 0.05 for a true group at step ${step + 1}`, outcomes, asPublished(paper, 0.08));
    }),
    {
      quantity: "most common model size",
      measured: counts.indexOf(Math.max(...counts)),
      ...asPublished(6, 0),
    },
    { quantity: "share of runs with all five true groups", measured: complete.length / runs.length, paper: 0.876 },
    ...nullFindings("null p-values in those runs", nulls.map(pValueOf)),
  ];
}

function basisOf(x: number[][], columns: number[], intercept: boolean): QR {
  const matrix = createMatrix(x.length, columns.length + 1);
  for (const [at, j] of columns.entries()) column(matrix, at).set(x.map((row) => row[j]));
  column(matrix, columns.length).fill(Number(intercept));
  return new QR(matrix);
}

function fCalibration(): Finding[] {
  const random = createRandom(1);
  const groups = labelsOf([2, 1, 3, 2, 1]);
  const firstPValues = (method: Method<RegressionData>, outside: number): number[] =>
    Array.from({ length: 10_000 }, () => {
      const x = gaussianDesign(random, { rows: 15, columns: 9 });
      const mean = basisOf(x, [...groups.keys()], true).residual(random.fillNormal(new Float64Array(15)));
      const y = mean.map((value) => (outside * value) / Math.sqrt(dot(mean, mean)) + random.normal());
      return infer({ x, y, groups }, method).effects.slice(0, 1).map(pValueOf);
    }).flat();
  const calibrated = firstPValues(groupStepwise({ maxSteps: 2, stopAfter: 1 }), 0);
  const rejections = firstPValues(groupStepwise({ maxSteps: 2 }), 6).map((p) => p < 0.05);
  // Signal outside the model inflates the denominator, so the F test is conservative; its result states the assumption.
  return [
    ...nullFindings("first group's p-values", calibrated),
    rateFinding("the same below 0.05, two fixed steps, a mean of 6 sigma orthogonal to X", rejections, {
      nominal: 0.05,
      conservative: true,
      ...asPrototype(0.001, rateTolerance(0.001, 10_000, 1000)),
    }),
  ];
}

/** One group's test in one run, beside the truth found by least squares. */
function smallRun(
  random: Random,
  method: Method<RegressionData>,
): { effect: Effect; component: number; length: number; isNull: boolean }[] {
  const groups = labelsOf(Array(10).fill(3));
  const x = gaussianDesign(random, { rows: 60, columns: 30 }).map((row) => row.map((value) => value / Math.sqrt(60)));
  const { y, mean } = linearResponse(random, x, Array(6).fill(2));
  const { effects } = infer({ x, y, groups }, method, { alpha: 0.1 });
  if (effects.length === 0) return [];
  const effect = effects[random.integer(effects.length)];
  const [without, within] = [effects.filter((other) => other !== effect), effects].map((kept) =>
    basisOf(
      x,
      [...groups.keys()].filter((j) => kept.some(({ index }) => index === groups[j])),
      false,
    ),
  );
  const project = (vector: number[]): Float64Array => {
    const rest = within.residual(vector);
    return without.residual(vector).map((value, i) => value - rest[i]);
  };
  const [observed, truth] = [project(y), project(mean)];
  const isNull = effect.index >= 2 && effects.filter(({ index }) => index < 2).length === 2;
  return [
    {
      effect,
      component: dot(observed, truth) / Math.sqrt(dot(observed, observed)),
      length: Math.sqrt(dot(truth, truth)),
      isNull,
    },
  ];
}

function small(
  name: string,
  options: string,
  method: Method<RegressionData>,
  normCoverage: number,
  expectedPower: number,
): Study {
  const run = (): Finding[] => {
    const random = createRandom(1);
    const tests = Array.from({ length: 6000 }, () => smallRun(random, method)).flat();
    const signals = tests.filter(({ effect }) => effect.index < 2);
    const bounds = (effect: Effect, value: number): boolean => (effect.lowerBound ?? Infinity) <= value;
    const exact = atLevel(0.9);
    return [
      rateFinding(
        "the bound covers the component",
        tests.map(({ effect, component }) => bounds(effect, component)),
        exact,
      ),
      rateFinding(
        "the interval covers the component",
        tests.map(({ effect, component }) => contains(effect.interval ? [effect.interval] : [], component)),
        exact,
      ),
      rateFinding(
        "the bound covers the length, true groups",
        signals.map(({ effect, length }) => bounds(effect, length)),
        { nominal: 0.9, conservative: true, ...asPrototype(normCoverage, 0.02) },
      ),
      ...nullFindings(
        "null p-values",
        tests.filter(({ isNull }) => isNull).map(({ effect }) => pValueOf(effect)),
      ),
      rateFinding(
        "power at 0.05",
        signals.map(({ effect }) => pValueOf(effect) < 0.05),
        asPrototype(expectedPower, 0.05),
      ),
    ];
  };
  const design = `60 rows, 10 groups of 3 with N(0, 1/60) entries, two groups with coefficients of 2, known sigma, ${options}; one random selected group in each of 6,000 runs. A smaller form of the simulation of Yang et al. (2016).`;
  return { name, method: method.name, accuracy: "exact", design, run };
}

const PLAIN = { sigma: 1, weights: Array(10).fill(1), intercept: false, standardize: false };

function diagnosticLevel(): Finding[] {
  const random = createRandom(1);
  const groups = labelsOf([3, 3, 3, 3]);
  const method = covarianceStatistic({ ...PLAIN, weights: [1, 1, 1, 1], steps: 1 });
  const outcomes = Array.from({ length: 3000 }, () => {
    const x = gaussianDesign(random, { rows: 50, columns: 12 });
    return (
      (infer({ x, y: linearResponse(random, x, []).y, groups }, method).effects[0].statistic ?? 0) > -Math.log(0.05)
    );
  });
  const cause = "The statistic is not Exp(1), which is why no p-value is reported.";
  return [
    rateFinding("first statistic above the 5% point of Exp(1)", outcomes, {
      cause,
      nominal: 0.05,
      ...asPrototype(0.132, 0.026),
    }),
  ];
}

function saturation(): Finding[] {
  const random = createRandom(1);
  const runs = (rows: number, count: number, signals: number, options: GroupStepwiseOptions = {}): Result[] =>
    Array.from({ length: 200 }, () => {
      const x = gaussianDesign(random, { rows, columns: 2 * count });
      const { y } = linearResponse(random, x, Array(2 * signals).fill(1));
      return infer({ x, y, groups: labelsOf(Array(count).fill(2)) }, groupStepwise(options));
    });
  const warned = (results: Result[]): boolean[] =>
    results.map(({ warnings }) => warnings.some(({ code }) => code === "saturation"));
  const size = (results: Result[]): number => mean(results.map(({ effects }) => effects.length));
  const [aic, ric] = [runs(40, 60, 0), runs(40, 60, 0, { sizePenalty: "ric" })];
  return [
    rateFinding("warned, AIC, 100 rows, 3 of 10 groups true", warned(runs(100, 10, 3)), RARELY),
    rateFinding("warned, AIC, 30 rows, 5 of 6 groups true", warned(runs(30, 6, 5)), RARELY),
    rateFinding("warned, RIC, 40 rows, 60 groups of noise", warned(ric), RARELY),
    rateFinding("warned, AIC, the same", warned(aic), USUALLY),
    { quantity: "mean groups selected there, AIC", measured: size(aic) },
    { quantity: "mean groups selected there, RIC", measured: size(ric) },
  ];
}

export const studies: Study[] = [
  {
    name: "stepwise-power",
    method: "groupStepwise",
    accuracy: "exact",
    design:
      "100 rows, 50 independent groups of 2, five with coefficients of ±2√(log 50/100); known sigma, BIC, the trailing group kept; 1,000 runs. Loftus and Taylor (2015), Tables 3 and 4, whose correlation is not stated.",
    run: power,
  },
  {
    name: "stepwise-f",
    method: "groupStepwise",
    accuracy: "exact",
    design: "15 rows, groups of 2, 1, 3, 2 and 1, no signal, unknown sigma, AIC with at most two steps; 10,000 runs.",
    run: fCalibration,
  },
  small(
    "thresholding",
    "4 groups kept, 5 steps of 0.7",
    groupThresholding({ ...PLAIN, size: 4, stepSizes: Array(5).fill(0.7) }),
    0.917,
    0.52,
  ),
  small("forward", "4 steps", groupForward({ ...PLAIN, steps: 4 }), 0.93, 0.34),
  small("group-lasso", "lambda 2.5/60", groupLasso({ ...PLAIN, lambda: 2.5 / 60 }), 0.919, 0.59),
  {
    name: "covariance-statistic",
    method: "covarianceStatistic",
    accuracy: "heuristic",
    design: "50 rows, 4 groups of 3, no signal, as in Bouř (2017); 3,000 runs.",
    run: diagnosticLevel,
  },
  {
    name: "saturation-warning",
    method: "groupStepwise",
    accuracy: "exact",
    design: "The warning `saturation`: independent groups of 2, unknown sigma, true coefficients of 1; 200 runs each.",
    run: saturation,
  },
];
