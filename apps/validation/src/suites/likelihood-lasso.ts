import type { DataInput, Method, Random } from "@selinf/core";
import { coxLasso, logisticLasso } from "@selinf/polyhedral";
import { gaussianDesign, measureCalibration } from "@selinf/testkit";
import { atLevel, proportionFinding } from "../calibration.js";
import type { Finding, Study } from "../study.js";

const DESIGN =
  "200 × 20, independent columns, one coefficient of 1; the selected null columns are tested at 0.05; 2,000 runs.";

function nullRates<Data>(
  create: (options: { lambda?: number }) => Method<Data>,
  lambda: number,
  respond: (x: number[][], random: Random) => DataInput<Data>,
): Finding[] {
  return [lambda, undefined].flatMap((value): Finding[] => {
    const label = value === undefined ? "default lambda" : `lambda ${value}`;
    const { size, naiveCoverage } = measureCalibration({
      method: create({ lambda: value }),
      simulate: (random) => respond(gaussianDesign(random, { rows: 200, columns: 20 }), random),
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

export const studies: Study[] = [
  {
    name: "logistic",
    method: "logisticLasso",
    accuracy: "asymptotic",
    design: DESIGN,
    run: () =>
      nullRates(logisticLasso, 0.04, (x, random) => ({
        x,
        y: x.map(([first]) => Number(random.uniform() < 1 / (1 + Math.exp(-first)))),
      })),
  },
  {
    name: "cox",
    method: "coxLasso",
    accuracy: "asymptotic",
    design: `Exponential times, censored at 2. ${DESIGN}`,
    run: () =>
      nullRates(coxLasso, 0.08, (x, random) => {
        const failures = x.map(([first]) => -Math.log(random.uniform()) / Math.exp(first));
        return { x, time: failures.map((time) => Math.min(time, 2)), status: failures.map((time) => Number(time < 2)) };
      }),
  },
];
