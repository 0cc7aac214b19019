import { type Effect, infer, type Random } from "@selinf/core";
import { debiasedGlm } from "@selinf/debiased";
import { createRandom, normalCdf } from "@selinf/numerics";
import { poissonLasso } from "@selinf/polyhedral";
import { gaussianDesign } from "@selinf/testkit";
import { clusteredNormals, drawColumns, SIGNALS } from "../awkward-errors.js";
import { rateFinding } from "../calibration.js";
import { asPrototype } from "../gates.js";
import { Misses } from "../misses.js";
import { expit, frailty, poisson } from "../outcomes.js";
import type { Finding, Study } from "../study.js";

interface Shape {
  rows: number;
  columns: number;
  clusters?: number;
  /** The shape of a gamma factor on the rate: of each cluster, or else of each row. */
  shape?: number;
}

function counts(random: Random, logRates: number[], shape?: number, clusters?: number[]): number[] {
  const factors = logRates.map(() => (shape ? frailty(random, shape) : 1));
  return logRates.map((value, i) => poisson(random, Math.exp(value) * factors[clusters?.[i] ?? i]));
}

// biome-ignore format: one row per setting
const POISSON: [string, Shape, number[][]][] = [
  ["Poisson, 300 × 20", { rows: 300, columns: 20 }, [[7.3, 6.0], [7.3, 6.2]]],
  ["negative binomial, 300 × 20", { rows: 300, columns: 20, shape: 2 }, [[19, 24], [6.2, 6.3]]],
  ["negative binomial, 150 × 200", { rows: 150, columns: 200, shape: 2 }, [[21, 19], [3.1, 6.8]]],
  ["20 clusters, 400 × 20", { rows: 400, columns: 20, shape: 5, clusters: 20 }, [[41, 12], [3.9, 1.7]]],
  ["50 clusters, 500 × 20", { rows: 500, columns: 20, shape: 5, clusters: 50 }, [[30, 12], [5.5, 3.9]]],
];

function poissonFindings([label, setting, expected]: (typeof POISSON)[number]): Finding[] {
  const random = createRandom(1);
  const size = setting.columns > setting.rows ? 0.455 : 0.35;
  const isSignal = ({ index }: Effect): boolean => SIGNALS.includes(index);
  const truth = (effect: Effect): number => (isSignal(effect) ? (-1) ** SIGNALS.indexOf(effect.index) * size : 0);
  const misses = [new Misses(), new Misses()];
  for (let run = 0; run < 700; run++) {
    const { x, clusters } = drawColumns(random, { ...setting, errors: "clean" });
    const offset = Array.from({ length: x.rows }, () => random.uniform());
    const logRates = offset.map((value, i) =>
      SIGNALS.reduce((sum, index) => sum + truth({ name: "", index }) * x.data[i + index * x.rows], value),
    );
    const y = counts(random, logRates, setting.shape, clusters);
    for (const robust of [false, true]) {
      const { effects } = infer({ x, y, offset, clusters: robust ? clusters : undefined }, poissonLasso({ robust }));
      if (effects.filter(isSignal).length === SIGNALS.length) misses[Number(robust)].add(effects, truth, isSignal);
    }
  }
  return [
    ...misses[0].findings(
      `${label}, not robust`,
      expected[0],
      [4, 2],
      "The counts vary more than Poisson's, and the result warns of it.",
    ),
    ...misses[1].findings(`${label}, default`, expected[1], [4, 2]),
  ];
}

type GlmSetting = Shape & { family: "binomial" | "poisson"; correlation: number; size: number };
const LOGISTIC = { family: "binomial", correlation: 0.5, size: 1 } as const;
const COUNTS = { family: "poisson", correlation: 0.5, size: 0.4, rows: 200, columns: 300 } as const;
// biome-ignore format: one row per setting
const GLM: [string, GlmSetting, number[]][] = [
  ["logistic, 400 × 40", { ...LOGISTIC, rows: 400, columns: 40 }, [4.5, 4.2, 3.4]],
  ["logistic, 300 × 400", { ...LOGISTIC, rows: 300, columns: 400 }, [3.6, 4.0, 3.8]],
  ["logistic, 150 × 200", { ...LOGISTIC, rows: 150, columns: 200 }, [3.6, 3.4, 3.2]],
  ["logistic, 300 × 400, AR(0.8), effects of 0.6", { ...LOGISTIC, rows: 300, columns: 400, correlation: 0.8, size: 0.6 }, [3.6, 4.6, 4.1]],
  ["Poisson, 200 × 300", COUNTS, [3.5, 3.7, 5.1]],
  ["negative binomial, 200 × 300", { ...COUNTS, shape: 2 }, [5.4, 4.3, 4.8]],
  ["logistic, 40 clusters, 400 × 100, effects of 0.8", { ...LOGISTIC, rows: 400, columns: 100, clusters: 40, size: 0.8 }, [6.6, 2.9, 4.2]],
];
const KINDS: [string, number[]][] = [
  ["signals", [0, 7, 14, 21]],
  ["their neighbours", [1, 8, 15, 22]],
  ["distant nulls", [30, 33, 36, 38]],
];

function glmFindings([label, setting, expected]: (typeof GLM)[number]): Finding[] {
  const random = createRandom(1);
  const { family, size, shape } = setting;
  const signals = KINDS[0][1];
  const truth = (j: number): number => (signals.includes(j) ? (-1) ** j * size : 0);
  const method = debiasedGlm({ family, columns: KINDS.flatMap(([, columns]) => columns) });
  const runs = Array.from({ length: 400 }, () => {
    const drawn = setting.clusters ? drawColumns(random, { ...setting, errors: "clean" }) : undefined;
    const rows = drawn ? undefined : gaussianDesign(random, setting);
    const entry = (i: number, j: number): number => drawn?.x.data[i + j * setting.rows] ?? rows?.[i][j] ?? NaN;
    const predictor = Array.from({ length: setting.rows }, (_, i) =>
      signals.reduce((sum, j) => sum + truth(j) * entry(i, j), 0),
    );
    const uniforms = drawn?.clusters
      ? clusteredNormals(random, drawn.clusters).map(normalCdf)
      : predictor.map(() => random.uniform());
    const y =
      family === "poisson"
        ? counts(random, predictor, shape)
        : predictor.map((value, i) => Number(uniforms[i] < expit(value)));
    return infer({ x: drawn?.x ?? rows ?? [], y, clusters: drawn?.clusters }, method).effects;
  });
  return KINDS.map(([kind, columns], k) => {
    const missed = ({ index, interval }: Effect): boolean[] =>
      interval && columns.includes(index) ? [truth(index) < interval[0] || truth(index) > interval[1]] : [];
    return rateFinding(
      `${label}: ${kind} missed`,
      runs.map((effects) => effects.flatMap(missed)),
      { nominal: 0.05, conservative: true, ...asPrototype(expected[k] / 100, 0.02) },
    );
  });
}

export const studies: Study[] = [
  {
    name: "poisson-lasso",
    method: "poissonLasso",
    accuracy: "asymptotic",
    design:
      "Three log rate ratios of 0.35 (0.455 when wide), offsets uniform on (0, 1); 700 runs, scored where all three are selected. Rates have a gamma factor, of shape 2 for each row or 5 for each cluster. The share of 95% intervals that miss.",
    run: () => POISSON.flatMap(poissonFindings),
  },
  {
    name: "debiased-glm",
    method: "debiasedGlm",
    accuracy: "asymptotic",
    design:
      "AR(0.5) columns and four effects of 1 (0.4 for counts), unless stated; 400 runs. The share of 95% intervals that miss.",
    run: () => GLM.flatMap(glmFindings),
  },
];
