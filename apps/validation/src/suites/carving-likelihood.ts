import { infer, type Method, type Random } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { coxLasso, type LogisticLassoOptions, logisticLasso, poissonLasso } from "@selinf/polyhedral";
import { gaussianDesign } from "@selinf/testkit";
import { CARVED_COVERAGE, coverageFinding, lengthQuantile, scoreEffects } from "../carved-scores.js";
import { expit, poisson, survivalTimes } from "../outcomes.js";
import type { Finding, Study } from "../study.js";

type Setting = [rows: number, columns: number, coefficients: number[], lambda: number];
type Outcome = (random: Random, predictor: number[]) => object;

const SHARE = 0.75;
const GAP = 5;

function findings(
  create: (options: LogisticLassoOptions) => Method<never>,
  outcome: Outcome,
  [rows, columns, coefficients, lambda]: Setting,
): Finding[] {
  const random = createRandom(1);
  const method = create({ lambda: lambda / Math.sqrt(SHARE), selectionShare: SHARE, robust: false });
  const truth = (j: number): number => coefficients[j / GAP] ?? 0;
  const runs = Array.from({ length: 700 }, () => {
    const x = gaussianDesign(random, { rows, columns, correlation: 0.3 });
    const predictor = x.map((row) => coefficients.reduce((sum, value, k) => sum + value * row[k * GAP], 0));
    return scoreEffects(
      infer({ x, ...outcome(random, predictor) } as never, method),
      ({ index }) => truth(index),
      truth,
    );
  }).filter((run) => run.filter(({ isSignal }) => isSignal).length === coefficients.length);
  const label = `${rows} × ${columns}, coefficients ${coefficients.join(", ") || 0}`;
  return [
    coverageFinding(label, runs, CARVED_COVERAGE),
    { quantity: `${label}: 90th percentile of length over naive`, measured: lengthQuantile(runs, 0.9) },
  ];
}

function study(
  name: string,
  create: (options: LogisticLassoOptions) => Method<never>,
  outcome: Outcome,
  settings: Setting[],
): Study {
  return {
    name,
    method: `${name}Lasso`,
    accuracy: "asymptotic",
    design: "Share 0.75, AR(0.3) columns, the default seed; 700 runs, scored where all the signals are selected.",
    run: () => settings.flatMap((setting) => findings(create, outcome, setting)),
  };
}

// biome-ignore format: one row per setting
export const studies: Study[] = [
  study("logistic", logisticLasso, (random, predictor) => ({ y: predictor.map((eta) => Number(random.uniform() < expit(eta))) }), [
    [400, 40, [0.6, -0.8, 1], 0.045],
    [150, 200, [1, -1.3], 0.1],
  ]),
  study("poisson", poissonLasso, (random, predictor) => ({ y: predictor.map((eta) => poisson(random, Math.exp(0.5 + eta))) }), [
    [300, 20, [0.35, -0.35, 0.35], 0.13],
    [150, 200, [0.45, -0.45], 0.3],
    [150, 40, [], 0.2],
  ]),
  study("cox", coxLasso, (random, predictor) => survivalTimes(predictor, predictor.map(() => random.uniform())), [
    [200, 40, [0.5, -0.6, 0.8], 0.11],
    [150, 40, [], 0.13],
  ]),
];
