import { infer, type Result } from "@selinf/core";
import { contains, createRandom, mean, type Random } from "@selinf/numerics";
import { uniformityPValue } from "@selinf/testkit";
import { type TuneOptions, tune } from "@selinf/tune";
import { rateFinding } from "../calibration.js";
import { asPrototype, atLevel, RARELY, USUALLY, withinLevel } from "../gates.js";
import { type Finding, type Study, uniformityFinding } from "../study.js";

const ALPHA = 0.05;
const CHANGES = [100, 200, 300, 400];
/** All runs of a study share one cached threshold, so it is drawn finely enough to leave their errors independent. */
const DRAWS = 39_999;

type Noise = (random: Random, level: number, previous: number) => number;

function positions(n: number, window: number): number[] {
  return Array.from({ length: n - 2 * window + 1 }, (_, i) => window + i);
}

function isNull(position: number, window: number): boolean {
  return CHANGES.every((change) => Math.abs(change - position) >= window);
}

function anyRejected({ effects }: Result): boolean {
  return effects.some(({ rejected }) => rejected);
}

/** 500 points whose mean alternates between 1 and 1 + jump. */
function scenario(random: Random, jump: number, noise: Noise): number[] {
  let error = 0;
  return Array.from({ length: 500 }, (_, i) => {
    const level = 1 + jump * (Math.floor(i / 100) % 2);
    error = noise(random, level, error);
    return level + error;
  });
}

const normal: Noise = (random) => random.normal();

function poisson(random: Random, expected: number): number {
  let count = 0;
  for (let product = random.uniform(); product > Math.exp(-expected); product *= random.uniform()) count++;
  return count;
}

function thresholds(): Finding[] {
  const threshold = (n: number, columns: number, options: TuneOptions): number => {
    const values = { rows: n, columns, data: createRandom(1).fillNormal(new Float64Array(n * columns)) };
    return infer({ values }, tune({ changepoints: [], ...options })).details.threshold;
  };
  const means = [
    [100, 10, 1, 3.285, 3.284, 3.97],
    [500, 10, 1, 3.788, 3.785, 4.291],
    [500, 20, 1, 3.678, 3.675, 4.146],
    [2500, 20, 1, 4.112, 4.109, 4.486],
    [500, 20, 5, 4.916, 4.908, 5.181],
  ].flatMap(([n, window, columns, ...expected]) =>
    (["simulate", "scan", "gumbel"] as const).map((calibration, k) => ({
      quantity: `mean, n = ${n}, window ${window}, d = ${columns}: ${calibration}`,
      measured: threshold(n, columns, { window, sigma: 1, calibration, draws: k === 0 ? DRAWS : undefined }),
      ...asPrototype(expected[k], k === 0 ? 0.02 : 0.001),
    })),
  );
  const others = (
    [
      ["localT", 4.09],
      ["localDifference", 4.15],
      ["maxCusum", 4.27],
      ["wilcoxon", 131],
      ["selfNormalised", 28.5],
      ["neighbour", 4.75],
    ] as const
  ).map(([statistic, expected]) => ({
    quantity: `${statistic}, n = 500, window 20: simulate`,
    measured: threshold(500, 1, { window: 20, statistic, draws: DRAWS }),
    ...asPrototype(expected, 0.02 * expected),
  }));
  return [...means, ...others];
}

function scenarioOne(): Finding[] {
  const random = createRandom(1);
  const method = tune({ window: 10, sigma: 1, draws: DRAWS, detector: "binarySegmentation", detection: { steps: 4 } });
  return [
    [0, 0],
    [1, 0.11],
    [1.5, 0.4],
    [2, 0.78],
    [3, 0.99],
  ].flatMap(([jump, power]) => {
    const runs = Array.from({ length: 2000 }, () => infer({ values: scenario(random, jump, normal) }, method).effects);
    const errors = runs.map((effects) =>
      effects.some(({ index, rejected }) => rejected && (jump === 0 || isNull(index, 10))),
    );
    const level = rateFinding(`jump ${jump}: familywise error`, errors, withinLevel(ALPHA));
    if (jump === 0) {
      const naive = runs.map((effects) => effects.some((effect) => (effect.naive?.pValue ?? 1) <= ALPHA / 4));
      return [level, rateFinding("jump 0: familywise error of naive z-tests with Bonferroni", naive, {})];
    }
    const real = runs
      .map((effects) => effects.filter(({ index }) => !isNull(index, 10)))
      .filter((effects) => effects.length > 0);
    const shares = real.map((effects) => mean(effects.map(({ rejected }) => Number(rejected))));
    return [level, { quantity: `jump ${jump}: power`, measured: mean(shares), ...asPrototype(power, 0.03) }];
  });
}

/** The noise, the jump, and an independent prototype's worst-case error for each of `WORST_CASE_TESTS`. */
const NOISES: [string, Noise, number, number[]][] = [
  ["normal", normal, 2, [0.049, 0.049, 0.051, 0.047, 0.035]],
  [
    "t with 6 df",
    (random) => random.normal() / Math.sqrt(random.chiSquare(6) / 6),
    2,
    [0.111, 0.029, 0.028, 0.036, 0.028],
  ],
  ["Poisson", (random, level) => poisson(random, level) - level, 4, [0.923, 0.035, 0.035, 0.031, 0.036]],
  [
    "normal mixture",
    (random) => random.normal() + (random.uniform() < 0.2 ? 5 : 0),
    2,
    [0.503, 0.034, 0.024, 0.04, 0.039],
  ],
  [
    "dependent",
    (random, _, previous) => {
      const shock = Math.SQRT1_2 * random.normal();
      return 0.5 * (1 + shock) * previous + shock;
    },
    2,
    [1, 0.975, 0.751, 0.751, 0.131],
  ],
];

const WORST_CASE_TESTS: [string, TuneOptions][] = [
  ["mean with an estimated sigma", { sigma: "mad", draws: DRAWS }],
  ["localDifference by Gumbel", { statistic: "localDifference", calibration: "gumbel" }],
  ["localT", { draws: DRAWS }],
  ["wilcoxon", { statistic: "wilcoxon", breakTies: true, draws: DRAWS }],
  ["selfNormalised", { statistic: "selfNormalised", draws: DRAWS }],
];

function worstCase(): Finding[] {
  const runs = 3000;
  const changepoints = positions(500, 20).filter((position) => isNull(position, 20));
  return NOISES.flatMap(([name, noise, jump, expected]) => {
    const random = createRandom(1);
    const series = Array.from({ length: runs }, () => scenario(random, jump, noise));
    return WORST_CASE_TESTS.map(([label, options], k) => {
      const method = tune({ window: 20, changepoints, ...options });
      const cause =
        name === "dependent"
          ? "The noise is dependent, and the result warns of it."
          : "This statistic needs normal noise, and the result warns of it.";
      const errors = series.map((values) => anyRejected(infer({ values }, method)));
      return rateFinding(`${name}: ${label}`, errors, {
        nominal: ALPHA,
        ...asPrototype(expected[k], 0.015),
        cause,
      });
    });
  });
}

function exactLevel(): Finding[] {
  const random = createRandom(1);
  const draw = (): Float64Array => random.fillNormal(new Float64Array(100));
  const x = Array.from(draw(), (value) => [1, value]);
  const options = { window: 10, changepoints: positions(100, 10), draws: 199 };
  const levels = (["localT", "chow"] as const).flatMap((statistic) => {
    const method = tune({ ...options, statistic });
    const smallest = Array.from({ length: 6000 }, (_, seed) => {
      const { effects } = infer({ values: draw(), x: statistic === "chow" ? x : undefined }, method, { seed });
      return Math.min(...effects.map(({ adjustedPValue = 1 }) => adjustedPValue));
    });
    return [
      rateFinding(
        `${statistic}: familywise error`,
        smallest.map((p) => p <= ALPHA),
        atLevel(ALPHA),
      ),
      uniformityFinding(
        `${statistic}: smallest p, spread over its step of 1/200`,
        uniformityPValue(smallest.map((p) => p - random.uniform() / 200)),
      ),
    ];
  });
  const covered = Array.from({ length: 6000 }, (_, seed) => {
    const { effects } = infer(
      { values: draw().map((noise, i) => noise + (i < 50 ? 0 : 2)) },
      tune({ ...options, sigma: 1 }),
      { seed },
    );
    return effects.every(
      ({ index, interval }) => interval && contains([interval], 2 * Math.max(0, 1 - Math.abs(index - 50) / 10)),
    );
  });
  return [...levels, rateFinding("mean: all jump intervals cover, with a change of 2 at 50", covered, atLevel(0.95))];
}

function bootstrapLevel(): Finding[] {
  const random = createRandom(1);
  const method = tune({ window: 100, statistic: "score", changepoints: positions(1000, 100), draws: 199 });
  const errors = Array.from({ length: 2000 }, (_, seed) =>
    anyRejected(infer({ values: random.fillNormal(new Float64Array(1000)) }, method, { seed })),
  );
  return [rateFinding("familywise error", errors, atLevel(ALPHA))];
}

const SERIES = "500 points with changes after 100, 200, 300 and 400";

const WARNING_RUNS = 1000;

/** Results for series of `n` points: `level` of the share of the series gone by, plus noise. */
function resultsOf(n: number, window: number, level: (share: number) => number, noise: Noise): Result[] {
  const random = createRandom(n + window);
  const method = tune({ window });
  return Array.from({ length: WARNING_RUNS }, () => {
    let error = 0;
    const values = Array.from({ length: n }, (_, i) => {
      error = noise(random, level(i / n), error);
      return level(i / n) + error;
    });
    return infer({ values }, method);
  });
}

function warned(results: Result[], ...codes: string[]): boolean[] {
  return results.map(({ warnings }) => warnings.some(({ code }) => codes.includes(code)));
}

function alternating(jump: number, segments: number): (share: number) => number {
  return (share) => jump * (Math.floor(share * segments) % 2);
}

const flat = (): number => 0;
const counts: Noise = (random, level) => poisson(random, level) - level;

function driftOnCleanData(): Finding[] {
  const cases: [string, number, number, (share: number) => number, Noise?][] = [
    ["no change", 40, 8, flat],
    ["no change", 100, 10, flat],
    ["no change", 500, 20, flat],
    ["one step of 1", 100, 10, alternating(1, 2)],
    ["one step of 1", 100, 25, alternating(1, 2)],
    ["one step of 2", 100, 10, alternating(2, 2)],
    ["one step of 2", 40, 8, alternating(2, 2)],
    ["three steps of 1.5", 100, 10, alternating(1.5, 4)],
    ["four steps of 3", 100, 10, alternating(3, 5)],
    ["three rising steps of 3", 100, 10, (share) => 3 * Math.floor(4 * share)],
    ["three rising steps of 2", 200, 20, (share) => 2 * Math.floor(4 * share)],
    ["four steps of 1", 500, 20, alternating(1, 5)],
    ["Poisson counts, means 0.3 and 2", 200, 20, (share) => (share < 0.5 ? 0.3 : 2), counts],
  ];
  return cases.map(([name, n, window, level, noise = normal]) =>
    rateFinding(
      `${name}, n = ${n}, window ${window}: warned`,
      warned(resultsOf(n, window, level, noise), "trend", "autocorrelation"),
      RARELY,
    ),
  );
}

function driftOnFaults(): Finding[] {
  const dependent: Noise = (random, _, previous) => 0.7 * previous + random.normal();
  const cases: [string, number, (share: number) => number, Noise][] = [
    ["AR(0.7)", 10, flat, dependent],
    ["AR(0.7)", 20, flat, dependent],
    ["a line that rises by 3", 15, (share) => 3 * share, normal],
    ["a line that rises by 5", 15, (share) => 5 * share, normal],
    ["a line that rises by 10", 10, (share) => 10 * share, normal],
    ["a line that rises by 50", 10, (share) => 50 * share, normal],
    ["a parabola that rises by 8", 15, (share) => 8 * share ** 2, normal],
    ["one wave of amplitude 3", 15, (share) => 3 * Math.sin(2 * Math.PI * share), normal],
  ];
  return cases.flatMap(([name, window, level, noise]) => {
    const results = resultsOf(100, window, level, noise);
    const label = `${name}, window ${window}`;
    return [
      rateFinding(`${label}: a false change is confirmed`, results.map(anyRejected)),
      rateFinding(
        `${label}: of those, warned`,
        warned(results.filter(anyRejected), "trend", "autocorrelation"),
        USUALLY,
      ),
    ];
  });
}

function driftInRegression(): Finding[] {
  const method = tune({ window: 15, intercept: true, draws: 39 });
  const runs = (slope: (i: number) => number, rise: number, correlation: number): Result[] => {
    const random = createRandom(1);
    return Array.from({ length: WARNING_RUNS }, () => {
      let error = 0;
      const x = Array.from({ length: 100 }, () => [1 + random.normal()]);
      const values = x.map(([value], i) => {
        error = correlation * error + random.normal();
        return slope(i) * value + (rise * i) / 100 + error;
      });
      return infer({ values, x }, method);
    });
  };
  const finding = (quantity: string, results: Result[], requirement: Partial<Finding>): Finding =>
    rateFinding(quantity, warned(results, "trend", "autocorrelation"), requirement);
  return [
    finding(
      "no change: warned",
      runs(() => 1, 0, 0),
      RARELY,
    ),
    finding(
      "the slope changes by 2: warned",
      runs((i) => (i < 50 ? 1 : 3), 0, 0),
      RARELY,
    ),
    finding("AR(0.7), a false change confirmed: warned", runs(() => 1, 0, 0.7).filter(anyRejected), USUALLY),
    finding("a rise of 8, a false change confirmed: warned", runs(() => 1, 8, 0).filter(anyRejected), USUALLY),
  ];
}

function coarseValues(): Finding[] {
  const rounded =
    (unit: number): Noise =>
    (random) =>
      unit * Math.round(random.normal() / unit);
  const cases: [string, Noise, Partial<Finding>][] = [
    ["normal noise", normal, RARELY],
    ["normal noise to two decimals", rounded(0.01), RARELY],
    ["normal noise rounded to 1 sigma", rounded(1), USUALLY],
    ["normal noise rounded to 3 sigma", rounded(3), USUALLY],
    ["Poisson counts of mean 0.3", (random) => poisson(random, 0.3), USUALLY],
  ];
  return cases.flatMap(([name, noise, requirement]) => {
    const results = resultsOf(100, 15, flat, noise);
    return [
      rateFinding(`${name}: warned`, warned(results, "discreteValues"), requirement),
      rateFinding(`${name}: familywise error`, results.map(anyRejected), withinLevel(ALPHA)),
    ];
  });
}

export const studies: Study[] = [
  {
    name: "thresholds",
    method: "tune",
    accuracy: "exact",
    design: "Thresholds at alpha = 0.05, from 39,999 draws or a formula, against an independent prototype's.",
    run: thresholds,
  },
  {
    name: "exact-level",
    method: "tune",
    accuracy: "exact",
    design: "100 normal points, window 10, every position tested, 199 draws; 6,000 runs.",
    run: exactLevel,
  },
  {
    name: "scenario-one",
    method: "tune",
    accuracy: "exact",
    design: `${SERIES}, normal noise with a known sigma, window 10, four steps of binary segmentation; 2,000 runs. Scenario I of Jia et al.`,
    run: scenarioOne,
  },
  {
    name: "scenario-two",
    method: "tune",
    accuracy: "asymptotic",
    design: `${SERIES}, window 20. The worst case: how often any position far from a change is confirmed; 3,000 runs. Scenario II of Jia et al.`,
    run: worstCase,
  },
  {
    name: "bootstrap",
    method: "tune",
    accuracy: "asymptotic",
    design: "1,000 normal points with no change, window 100, every position tested, 199 bootstrap draws; 2,000 runs.",
    run: bootstrapLevel,
  },
  {
    name: "drift-clean",
    method: "tune",
    accuracy: "exact",
    design:
      "The warnings `trend` and `autocorrelation` on independent noise of sigma 1, with the defaults; 1,000 runs.",
    run: driftOnCleanData,
  },
  {
    name: "drift-faults",
    method: "tune",
    accuracy: "exact",
    design: "The same warnings on 100 points with no step, but a trend or dependent noise; 1,000 runs.",
    run: driftOnFaults,
  },
  {
    name: "drift-regression",
    method: "tune",
    accuracy: "exact",
    design:
      "The same warnings on 100 points with an intercept and one independent covariate, window 15, 39 draws; 1,000 runs.",
    run: driftInRegression,
  },
  {
    name: "coarse-values",
    method: "tune",
    accuracy: "asymptotic",
    design: "The warning `discreteValues` on 100 points with no change, window 15; 1,000 runs.",
    run: coarseValues,
  },
];
