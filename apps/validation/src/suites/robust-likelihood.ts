import { type Effect, infer, type Method, type Random } from "@selinf/core";
import { debiasedCox } from "@selinf/debiased";
import { createRandom, normalCdf } from "@selinf/numerics";
import { coxLasso, type LogisticLassoOptions, logisticLasso } from "@selinf/polyhedral";
import { gaussianDesign } from "@selinf/testkit";
import { clusteredNormals, drawColumns, type Setting, SIGNALS } from "../awkward-errors.js";
import { rateFinding } from "../calibration.js";
import { RARELY, USUALLY, withinLevel } from "../gates.js";
import { Misses } from "../misses.js";
import { expit, survivalTimes } from "../outcomes.js";
import type { Finding, Study } from "../study.js";

type Row = [label: string, setting: Omit<Setting, "errors">, weighted: boolean, expected: number[][]];
type Outcome = (predictor: Float64Array, uniforms: Float64Array) => object;

const binary: Outcome = (predictor, uniforms) => ({
  y: predictor.map((eta, i) => Number(uniforms[i] < expit(eta))),
});
const isSignal = ({ index }: Effect): boolean => SIGNALS.includes(index);
const IGNORED = "The sample's weights or clusters were not allowed for, or one step left the estimate shrunken.";

/** The variants are scored on the runs in which all three signals were selected. The last is the robust one. */
function table(
  create: (options: LogisticLassoOptions) => Method<never>,
  outcome: Outcome,
  size: number,
  variants: [string, LogisticLassoOptions][],
  rows: Row[],
): Finding[] {
  return rows.flatMap(([label, shape, weighted, expected]): Finding[] => {
    const random = createRandom(1);
    const misses = variants.map(() => new Misses());
    const truth = ({ index }: Effect): number => (SIGNALS.includes(index) ? (-1) ** SIGNALS.indexOf(index) * size : 0);
    for (let run = 0; run < 70; run++) {
      const { x, clusters } = drawColumns(random, { ...shape, errors: "clean" });
      const predictor = new Float64Array(x.rows).map((_, i) =>
        SIGNALS.reduce((sum, index) => sum + truth({ name: "", index }) * x.data[i + index * x.rows], 0),
      );
      const drawn = predictor.map(() => Math.exp(0.7 * random.normal() - 0.245));
      for (let repeat = 0; repeat < 10; repeat++) {
        const uniforms = (clusters ? clusteredNormals(random, clusters) : predictor.map(() => random.normal())).map(
          normalCdf,
        );
        const data = { x, ...outcome(predictor, uniforms), caseWeights: weighted ? drawn : undefined };
        for (const [k, [, options]] of variants.entries()) {
          const { effects } = infer(
            { ...data, clusters: options.robust ? clusters : undefined } as never,
            create(options),
          );
          if (effects.filter(isSignal).length === SIGNALS.length) misses[k].add(effects, truth, isSignal);
        }
      }
    }
    return variants.flatMap(([name, { robust }], k) =>
      misses[k].findings(`${label}, ${name}`, expected[k], 3, robust ? undefined : IGNORED),
    );
  });
}

const ONE_STEP: [string, LogisticLassoOptions] = ["one step", { estimator: "oneStep", robust: false }];
const ROBUST: [string, LogisticLassoOptions] = ["robust", { robust: true }];
const CLEAN = { rows: 300, columns: 20 };
const WEIGHTED = { rows: 400, columns: 20 };
const FEW = { rows: 400, columns: 20, clusters: 20 };
const MANY = { rows: 500, columns: 20, clusters: 50 };

// biome-ignore format: one row per setting
const LOGISTIC: Row[] = [
  ["clean, 300 × 20", CLEAN, false, [[4.8, 17], [5.5, 4.1], [5.5, 4.2]]],
  ["clean, 300 × 400", { rows: 300, columns: 400 }, false, [[4.6, 34], [5.9, 5.5], [5.2, 5.5]]],
  ["sampling weights, 400 × 20", WEIGHTED, true, [[9.1, 30], [12, 11], [6.5, 4.6]]],
  ["20 clusters, 400 × 20", FEW, false, [[18, 14], [23, 6.3], [4.8, 2.0]]],
  ["50 clusters, 500 × 20", MANY, false, [[11, 15], [15, 5.7], [3.4, 4.1]]],
];
// biome-ignore format: one row per setting
const COX: Row[] = [
  ["clean, 300 × 20", CLEAN, false, [[4.0, 4.5], [3.7, 4.7]]],
  ["sampling weights, 400 × 20", WEIGHTED, true, [[8.8, 12], [4.4, 5.3]]],
  ["20 clusters, 400 × 20", FEW, false, [[23, 9.2], [5.1, 2.8]]],
  ["50 clusters, 500 × 20", MANY, false, [[14, 7.1], [4.4, 4.0]]],
];

/** Subjects with a lognormal frailty, followed for a fixed time, with a row per gap between events. */
function recurrent(random: Random, subjects: number, columns: number): object {
  const rows = gaussianDesign(random, { rows: subjects, columns }).flatMap((x, id) => {
    const rate = Math.exp(0.4 * x[0] + 0.8 * random.normal());
    const own = [];
    for (let start = 0; start < 2; start = own[own.length - 1].time) {
      const next: number = start - Math.log(random.uniform()) / rate;
      own.push({ x, id, start, time: Math.min(next, 2), status: Number(next < 2) });
    }
    return own;
  });
  return Object.fromEntries(
    (["x", "id", "start", "time", "status"] as const).map((field) => [field, rows.map((row) => row[field])]),
  );
}

function repeatedEvents(create: (options: { robust?: boolean }) => Method<never>, settings: number[][]): Finding[] {
  return settings.flatMap(([subjects, columns]) =>
    [false, undefined].map((robust): Finding => {
      const random = createRandom(1);
      const rejections = Array.from({ length: 300 }, () =>
        infer(recurrent(random, subjects, columns) as never, create({ robust })).effects.flatMap(({ index, pValue }) =>
          index > 0 && pValue !== undefined ? [pValue < 0.05] : [],
        ),
      );
      const rest =
        robust === false
          ? { nominal: 0.05, cause: "A subject's events are taken as independent. The result warns of it." }
          : withinLevel(0.05);
      return rateFinding(
        `${subjects} subjects, ${columns} columns, ${robust === false ? "not robust" : "by default"}: size`,
        rejections,
        rest,
      );
    }),
  );
}

function trials(): Finding[] {
  return [
    [0, 3],
    [0, 20],
    [0.6, 20],
  ].flatMap(([spread, count]): Finding[] => {
    const random = createRandom(1);
    const runs = Array.from({ length: 1000 }, () => {
      const x = gaussianDesign(random, { rows: 80, columns: 10 });
      const chances = x.map(([first]) => 1 / (1 + Math.exp(1 - 0.6 * first - spread * random.normal())));
      const y = chances.map((chance) => Array.from({ length: count }).filter(() => random.uniform() < chance).length);
      return [undefined, true].map((robust) => infer({ x, y, trials: y.map(() => count) }, logisticLasso({ robust })));
    });
    const label = `${count} trials${spread > 0 ? ", overdispersed" : ""}`;
    const size = (k: number): boolean[][] =>
      runs.map((both) => both[k].effects.flatMap(({ index, pValue = 1 }) => (index > 0 ? [pValue < 0.05] : [])));
    return [
      rateFinding(
        `${label}: warned`,
        runs.map(([{ warnings }]) => warnings.some(({ code }) => code === "overdispersion")),
        spread > 0 ? USUALLY : RARELY,
      ),
      rateFinding(
        `${label}: size`,
        size(0),
        spread > 0 ? { nominal: 0.05, cause: "The result warns of overdispersion." } : withinLevel(0.05),
      ),
      rateFinding(`${label}, robust: size`, size(1), withinLevel(0.05)),
    ];
  });
}

const SUBJECTS_AND_COLUMNS: number[][] = [
  [30, 5],
  [100, 10],
  [100, 60],
];
const DESIGN =
  "700 runs, scored where all three are selected. Weights are lognormal; clusters have a normal copula of 0.3. The share of 95% intervals that miss.";
const RECURRENT =
  "Recurrent events with a lognormal frailty and one effect; the other columns are tested at 0.05; 300 runs.";

export const studies: Study[] = [
  {
    name: "logistic",
    method: "logisticLasso",
    accuracy: "heuristic",
    design: `Three log odds ratios of 0.9; ${DESIGN}`,
    run: () => table(logisticLasso, binary, 0.9, [ONE_STEP, ["refit", { robust: false }], ROBUST], LOGISTIC),
  },
  {
    name: "cox",
    method: "coxLasso",
    accuracy: "heuristic",
    design: `Three log hazard ratios of 0.7; ${DESIGN}`,
    run: () => table(coxLasso, survivalTimes, 0.7, [ONE_STEP, ROBUST], COX),
  },
  {
    name: "repeated-events",
    method: "coxLasso",
    accuracy: "heuristic",
    design: RECURRENT,
    run: () => repeatedEvents(coxLasso, SUBJECTS_AND_COLUMNS),
  },
  {
    name: "repeated-events-debiased",
    method: "debiasedCox",
    accuracy: "heuristic",
    design: `${RECURRENT} Lambda is 0.1 and gamma 0.02.`,
    run: () =>
      repeatedEvents(
        (options) => debiasedCox({ ...options, lambda: 0.1, gamma: 0.02 }),
        SUBJECTS_AND_COLUMNS.slice(0, 2),
      ),
  },
  {
    name: "trials",
    method: "logisticLasso",
    accuracy: "asymptotic",
    design:
      "80 × 10, counts of successes with one effect, with and without a normal error of 0.6 in each row's log odds; 1,000 runs.",
    run: trials,
  },
];
