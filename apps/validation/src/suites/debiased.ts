import { infer } from "@selinf/core";
import { debiasedLasso, moce, projectionDirection } from "@selinf/debiased";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import {
  biasOf,
  coverageOf,
  errorOf,
  isNull,
  isSignal,
  type Judged,
  judged,
  lengthOf,
  meanOf,
  type Run,
  runsOf,
} from "../full-model.js";
import { asPrototype, withinLevel } from "../gates.js";
import type { Finding, Gate, Study } from "../study.js";

/** Columns, signals and correlation; then coverage and standard error of signals and of nulls, by an independent prototype and in the paper. */
type Row = [setting: [number, number, number], expected: number[], paper: number[]];

const LASSO_BIAS = "The lasso's error on the other signals is not fully removed.";

/** Coverage varies between designs about as much as between responses, so there are many designs and few responses on each. */
function wangRuns([columns, signals, correlation]: Row[0]): Iterable<Run> {
  return runsOf(
    60,
    5,
    (random) => gaussianDesign(random, { rows: 300, columns, correlation }),
    (random) => Array.from({ length: signals }, () => 0.1 + 0.4 * random.uniform()),
    0.5,
  );
}

function wangDesign([columns, signals, correlation]: Row[0]): string {
  return `300 × ${columns}, Toeplitz ${correlation}, ${signals} coefficients from U(0.1, 0.5), noise 0.5, no options; 5 responses on each of 60 designs. Wang et al. (2021), Tables 1 to 4.`;
}

function wangFindings(
  runs: Judged[][],
  [, expected, paper]: Row,
  [nullTolerance, errorTolerance]: number[],
  cause?: string,
): Finding[] {
  return [
    coverageOf("signals", runs, isSignal, { paper: paper[0], cause, ...asPrototype(expected[0], 0.025) }),
    meanOf("signals: mean standard error", runs, isSignal, errorOf, {
      paper: paper[1],
      ...asPrototype(expected[1], errorTolerance),
    }),
    coverageOf("nulls", runs, isNull, { paper: paper[2], ...asPrototype(expected[2], nullTolerance) }),
    meanOf("nulls: mean standard error", runs, isNull, errorOf, {
      paper: paper[3],
      ...asPrototype(expected[3], errorTolerance),
    }),
  ];
}

function lassoStudy(row: Row, bias: number): Study {
  const run = (): Finding[] => {
    const runs = Array.from(wangRuns(row[0]), ({ data, truth }) => judged(infer(data, debiasedLasso()).effects, truth));
    const falseRejections = runs.map((effects) =>
      effects.some((effect) => isNull(effect) && (effect.adjustedPValue ?? 1) <= 0.05),
    );
    return [
      ...wangFindings(runs, row, [0.012, 0.004], LASSO_BIAS),
      meanOf("signals: mean bias", runs, isSignal, biasOf, { paper: 0.019, ...asPrototype(bias, 0.003) }),
      rateFinding("runs with a false rejection after Holm", falseRejections, withinLevel(0.05)),
    ];
  };
  return {
    name: `lasso-${row[0][0]}`,
    method: "debiasedLasso",
    accuracy: "asymptotic",
    design: wangDesign(row[0]),
    run,
  };
}

function moceStudy(row: Row, cause?: string): Study {
  const run = (): Finding[] => {
    const groupRejections: boolean[] = [];
    const method = moce({ testGroups: [Array.from({ length: 50 }, (_, at) => row[0][1] + at)] });
    const runs = Array.from(wangRuns(row[0]), ({ data, truth }, seed) => {
      const { effects, details } = infer(data, method, { seed });
      groupRejections.push((details.groupTests?.[0].pValue ?? 0) < 0.05);
      return judged(effects, truth);
    });
    const screened = { cause: "The response chose these columns; the result flags them." };
    return [
      ...wangFindings(runs, row, [0.01, 0.003], cause),
      meanOf("signals: mean bias", runs, isSignal, biasOf, asPrototype(0, 0.003)),
      coverageOf("screened nulls", runs, (effect) => isNull(effect) && effect.caution === "screened", screened),
      rateFinding("size of the test of 50 nulls", groupRejections, withinLevel(0.05)),
    ];
  };
  return {
    name: `moce-${row[0][0]}-${row[0][1]}`,
    method: "moce",
    accuracy: "asymptotic",
    design: wangDesign(row[0]),
    run,
  };
}

/** `expected` holds, for the debiased lasso, BRP and MBRP, the signals' coverage and length and the nulls' coverage. */
function projectionStudy(
  structure: "toeplitz" | "equal",
  signals: number,
  expected: [number, number, number][],
  byGlmnet?: number,
): Study {
  const correlation = structure === "equal" ? 0.8 : 0.9;
  const run = (): Finding[] => {
    const draws = runsOf(
      6,
      25,
      (random) => gaussianDesign(random, { rows: 100, columns: 500, correlation, structure }),
      (random) => Array.from({ length: signals }, () => 4 * random.uniform()),
    );
    const picks = createRandom(2);
    const runs = Array.from(draws, ({ data, truth }) => {
      const columns = [
        ...picks.permutation(signals).slice(0, 3),
        ...picks
          .permutation(500 - signals)
          .slice(0, 2)
          .map((j) => j + signals),
      ];
      const brp = infer(data, projectionDirection({ columns }));
      const initial = { lambda: brp.details.lambda };
      const asPaper = { ...initial, sigma: "rss/n" } as const;
      const results = [
        infer(data, debiasedLasso({ initial })),
        infer(data, projectionDirection({ columns, initial: asPaper })),
        infer(data, projectionDirection({ columns, initial: asPaper, estimator: "mbrp" })),
        brp,
        infer(data, projectionDirection({ columns, initial, estimator: "mbrp" })),
      ];
      return results.map(({ effects }) =>
        judged(
          effects.filter(({ index }) => columns.includes(index)),
          truth,
        ),
      );
    });
    const byDefault = ["BRP", "MBRP"].map((name, at) =>
      coverageOf(
        `${name}, default sigma, signals`,
        runs.map((results) => results[3 + at]),
        isSignal,
        { cause: LASSO_BIAS },
      ),
    );
    const compared = ["debiased lasso", "BRP with rss/n", "MBRP with rss/n"].flatMap((name, at) => {
      const own = runs.map((results) => results[at]);
      const [coverage, length, nulls] = expected[at];
      const gates: Gate[] = [{ source: "prototype", near: coverage, tolerance: 0.07 }];
      if (at === 0 && byGlmnet)
        gates.push({ source: "program", program: "glmnet in R", near: byGlmnet, tolerance: 0.07 });
      return [
        coverageOf(`${name}, signals`, own, isSignal, { cause: LASSO_BIAS, gates }),
        meanOf(`${name}, signals: mean length`, own, isSignal, lengthOf, asPrototype(length, 0.1 * length)),
        coverageOf(`${name}, nulls`, own, isNull, asPrototype(nulls, 0.07)),
      ];
    });
    return [...compared, ...byDefault];
  };
  const design = `100 × 500, ${structure === "equal" ? "equal correlations of" : "Toeplitz"} ${correlation}, ${signals} coefficients from U(0, 4), a cross-validated lasso; 25 responses on each of 6 designs, as in Yi and Zhang (2022).`;
  return {
    name: `projection-${structure}-${signals}`,
    method: "projectionDirection",
    accuracy: "asymptotic",
    design,
    run,
  };
}

export const studies: Study[] = [
  lassoStudy(
    [
      [400, 5, 0.5],
      [0.899, 0.033, 0.95, 0.033],
      [0.893, 0.034, 0.951, 0.035],
    ],
    0.011,
  ),
  lassoStudy(
    [
      [600, 15, 0.7],
      [0.883, 0.041, 0.949, 0.041],
      [0.874, 0.043, 0.957, 0.044],
    ],
    0.015,
  ),
  moceStudy([
    [400, 5, 0.5],
    [0.941, 0.039, 0.951, 0.063],
    [0.944, 0.039, 0.951, 0.063],
  ]),
  moceStudy(
    [
      [600, 15, 0.7],
      [0.917, 0.058, 0.963, 0.035],
      [0.911, 0.056, 0.958, 0.034],
    ],
    "Some signals lie outside the expanded model.",
  ),
  projectionStudy("toeplitz", 3, [
    [0.81, 0.76, 0.98],
    [0.93, 1.06, 0.98],
    [0.93, 1.12, 0.98],
  ]),
  projectionStudy("toeplitz", 10, [
    [0.79, 0.78, 0.97],
    [0.95, 1.13, 0.94],
    [0.95, 1.26, 0.95],
  ]),
  projectionStudy("equal", 3, [
    [0.91, 0.89, 0.95],
    [0.9, 0.87, 0.97],
    [0.94, 0.87, 0.93],
  ]),
  // The last figure is the coverage of the debiased lasso when it is built from glmnet in R, on 30 designs.
  projectionStudy(
    "equal",
    10,
    [
      [0.9, 0.91, 0.96],
      [0.8, 0.79, 0.95],
      [0.91, 0.8, 0.91],
    ],
    0.82,
  ),
];
