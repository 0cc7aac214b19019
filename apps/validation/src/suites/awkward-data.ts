import { type DataInput, infer, type Method, type Random, type RegressionData } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { forwardStepwise, lasso, logisticLasso } from "@selinf/polyhedral";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { ALWAYS, RARELY } from "../gates.js";
import type { Finding, Study } from "../study.js";

type Draw = (random: Random) => DataInput<RegressionData>;

const RUNS = 500;

function warned(
  label: string,
  codes: string[],
  method: Method<RegressionData>,
  draw: Draw,
  gate: Partial<Finding>,
): Finding {
  const random = createRandom(1);
  const outcomes = Array.from({ length: RUNS }, () =>
    infer(draw(random), method).warnings.some(({ code }) => codes.includes(code)),
  );
  return rateFinding(`${label}: warned`, outcomes, gate);
}

/** Clean data, with each response or each row of predictors changed. */
function changed(response = (y: number): number => y, row = (x: number[]): number[] => x): Draw {
  return (random) => {
    const x = gaussianDesign(random, { rows: 100, columns: 10, correlation: 0.5 });
    return { x: x.map(row), y: linearResponse(random, x, [0.6, -0.6]).y.map(response) };
  };
}

function linearWarnings(): Finding[] {
  const method = lasso({ lambda: 0.1 });
  const all = ["discreteResponse", "constantColumn", "duplicateColumns", "tie"];
  return [
    warned("clean, any of the four", all, method, changed(), RARELY),
    warned(
      "clean, in whole units near 150, any of the four",
      all,
      lasso(),
      changed((y) => Math.round(150 + 30 * y)),
      RARELY,
    ),
    warned(
      "a yes/no response",
      ["discreteResponse"],
      method,
      changed((y) => Number(y > 0)),
      ALWAYS,
    ),
    warned(
      "counts",
      ["discreteResponse"],
      method,
      changed((y) => Math.floor(Math.exp(1 + y / 2))),
      ALWAYS,
    ),
    warned(
      "a constant column",
      ["constantColumn"],
      method,
      changed(undefined, (x) => [...x, 0.1]),
      ALWAYS,
    ),
    warned(
      "a column in other units",
      ["duplicateColumns"],
      method,
      changed(undefined, (x) => [...x, 32 + 1.8 * x[0]]),
      ALWAYS,
    ),
  ];
}

function ties(): Finding[] {
  const x = Array.from({ length: 64 }, (_, i) => Array.from({ length: 6 }, (_, j) => (i >> j) & 1));
  return [
    warned(
      "a normal response",
      ["tie"],
      forwardStepwise(),
      (random) => ({ x, y: x.map(() => random.normal()) }),
      RARELY,
    ),
    warned(
      "ratings from 1 to 5",
      ["tie"],
      forwardStepwise(),
      (random) => ({ x, y: x.map(() => 1 + random.integer(5)) }),
      {},
    ),
  ];
}

function separation(): Finding[] {
  const draw: Draw = (random) => {
    const { x, y } = changed((value) => Number(value > 0))(random);
    return { x: (x as number[][]).map((row, i) => [...row, Number(y[i] === 0 && i < 20)]), y };
  };
  return [warned("an indicator without events", ["separation"], logisticLasso({ lambda: 0.02 }), draw, ALWAYS)];
}

export const studies: Study[] = [
  {
    name: "warnings",
    method: "lasso",
    accuracy: "exact",
    design:
      "100 × 10, two effects, 500 runs each: how often a discrete response, a constant, a twin or a tie is warned of.",
    run: linearWarnings,
  },
  {
    name: "ties",
    method: "forwardStepwise",
    accuracy: "asymptotic",
    design: "A 2⁶ factorial without effects, 500 runs: how often a tie leaves an effect without numbers.",
    run: ties,
  },
  {
    name: "separation",
    method: "logisticLasso",
    accuracy: "heuristic",
    design: "100 × 11, 500 runs, lambda 0.02; about ten rows form a level in which the outcome never occurs.",
    run: separation,
  },
];
