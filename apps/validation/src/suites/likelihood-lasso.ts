import {
  type DataInput,
  infer,
  type Method,
  type Random,
  type RegressionData,
  type Result,
  type SurvivalData,
} from "@selinf/core";
import { contains, createRandom } from "@selinf/numerics";
import { coxLasso, type LogisticLassoOptions, logisticLasso } from "@selinf/polyhedral";
import { gaussianDesign, linearResponse, measureCalibration } from "@selinf/testkit";
import { proportionFinding, rateFinding } from "../calibration.js";
import { atLevel, RARELY, requiredFloor } from "../gates.js";
import type { Finding, Study } from "../study.js";

const DESIGN =
  "200 × 20, independent columns, one coefficient of 1; the selected null columns are tested at 0.05; 2,000 runs.";

type Respond<Data> = (x: number[][], predictor: number[], random: Random) => DataInput<Data>;

function nullRates<Data>(
  create: (options: { lambda?: number }) => Method<Data>,
  lambda: number,
  respond: Respond<Data>,
): Finding[] {
  return [lambda, undefined].flatMap((value): Finding[] => {
    const label = value === undefined ? "default lambda" : `lambda ${value}`;
    const { size, naiveCoverage } = measureCalibration({
      method: create({ lambda: value }),
      simulate(random): DataInput<Data> {
        const x = gaussianDesign(random, { rows: 200, columns: 20 });
        return respond(
          x,
          x.map(([first]) => first),
          random,
        );
      },
      truth: ({ index }) => (index === 0 ? undefined : 0),
      runs: 2000,
      alpha: 0.05,
    });
    return [
      proportionFinding(`${label}: size`, size, atLevel(0.05)),
      proportionFinding(`${label}: naive coverage`, naiveCoverage),
    ];
  });
}

function binaryData(x: number[][], predictor: number[], random: Random): DataInput<RegressionData> {
  return { x, y: predictor.map((eta) => Number(random.uniform() < 1 / (1 + Math.exp(-eta)))) };
}

function survivalData(x: number[][], predictor: number[], random: Random): DataInput<SurvivalData> {
  const failures = predictor.map((eta) => -Math.log(random.uniform()) / Math.exp(eta));
  return { x, time: failures.map((time) => Math.min(time, 2)), status: failures.map((time) => Number(time < 2)) };
}

/** Where a true variable is left out, the target is no longer its true coefficient, so such runs are not scored. */
function strongEffects<Data>(
  create: (options: LogisticLassoOptions) => Method<Data>,
  respond: Respond<Data>,
): Finding[] {
  return [0.5, 1, 1.5, 2, 3].flatMap((size): Finding[] => {
    const truths = [size, -size, size];
    const random = createRandom(1);
    const runs = Array.from({ length: size < 1 ? 4000 : 1000 }, () => {
      const x = gaussianDesign(random, { rows: 200, columns: 50 });
      const data = respond(x, linearResponse(random, x, truths).mean, random);
      const refitted = infer(data, create({}));
      const signals = ({ effects }: Result): boolean[] =>
        truths.every((_, j) => effects[j]?.index === j)
          ? truths.flatMap((truth, j) => (effects[j].interval ? [contains([effects[j].interval], truth)] : []))
          : [];
      return {
        refit: signals(refitted),
        oneStep: size === 1.5 ? signals(infer(data, create({ estimator: "oneStep" }))) : [],
        separated: refitted.warnings.some(({ code }) => code === "separation"),
      };
    });
    const field = <Key extends keyof (typeof runs)[number]>(key: Key): (typeof runs)[number][Key][] =>
      runs.map((run) => run[key]);
    const cause = "One step does not undo the shrinkage.";
    return [
      rateFinding(`effects of ${size}: coverage`, field("refit"), {
        nominal: 0.95,
        ...requiredFloor(0.93),
      }),
      ...(size === 1.5 ? [rateFinding("the same with one step", field("oneStep"), { nominal: 0.95, cause })] : []),
      rateFinding(`effects of ${size}: warned of separation`, field("separated"), RARELY),
    ];
  });
}

const STRONG =
  "200 × 50, independent columns, three effects of one size, no options; 1,000 runs (4,000 at 0.5), scored where all three are selected.";

export const studies: Study[] = [
  {
    name: "logistic",
    method: "logisticLasso",
    accuracy: "asymptotic",
    design: DESIGN,
    run: () => nullRates(logisticLasso, 0.04, binaryData),
  },
  {
    name: "logistic-strong",
    method: "logisticLasso",
    accuracy: "asymptotic",
    design: STRONG,
    run: () => strongEffects(logisticLasso, binaryData),
  },
  {
    name: "cox",
    method: "coxLasso",
    accuracy: "asymptotic",
    design: `Exponential times, censored at 2. ${DESIGN}`,
    run: () => nullRates(coxLasso, 0.08, survivalData),
  },
  {
    name: "cox-strong",
    method: "coxLasso",
    accuracy: "asymptotic",
    design: `Exponential times, censored at 2. ${STRONG}`,
    run: () => strongEffects(coxLasso, survivalData),
  },
];
