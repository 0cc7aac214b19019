import { infer, type Random } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import {
  type PartialPenalizedDetails,
  type PartialPenalizedOptions,
  partialPenalizedTest,
} from "@selinf/partial-penalized";
import { geometricGrid } from "@selinf/solvers";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { asPublished, atLevel, rateTolerance } from "../gates.js";
import type { Finding, Study } from "../study.js";

const HYPOTHESES = ["x0 + x1 = 0", "x1 = -2", "x0 + x1 + x2 + x3 = 0"];
const TESTS = [
  ["likelihoodRatio", "likelihood ratio"],
  ["wald", "Wald"],
  ["score", "score"],
] as const;

interface Setting {
  family: "gaussian" | "binomial";
  rows: number;
  runs: number;
  paperRuns: number;
  /** For each shift, Jacobson's percentages: three tests for each of the three hypotheses. */
  paper: [shift: number, rates: number[]][];
  options: PartialPenalizedOptions;
  lassoLambdaGrid: number[];
}

const PAPERS: PartialPenalizedOptions = { criterion: "unit", refit: false, standardize: false, maxSupport: 12 };

const LINEAR: Setting = {
  family: "gaussian",
  rows: 100,
  runs: 1000,
  paperRuns: 1000,
  paper: [
    [0, [4.9, 4.9, 4.9, 4.4, 4.4, 3.6, 5.8, 5.6, 5.3]],
    [0.1, [15.7, 15.2, 14.4, 13.8, 13.6, 13.0, 12.0, 10.9, 10.4]],
    [0.2, [40.5, 40.0, 38.5, 38.0, 37.5, 36.6, 29.4, 28.6, 27.3]],
    [0.4, [92.4, 91.9, 91.3, 91.0, 91.2, 90.4, 80.7, 79.8, 78.8]],
  ],
  options: { ...PAPERS, dispersion: "separate", lambdaGrid: geometricGrid(0.8, 0.1, 12) },
  lassoLambdaGrid: geometricGrid(0.4, 0.04, 12),
};

const LOGISTIC: Setting = {
  family: "binomial",
  rows: 300,
  runs: 400,
  paperRuns: 600,
  paper: [
    [0, [6.67, 6.0, 6.5, 4.83, 3.67, 3.67, 3.67, 3.67, 3.67]],
    [0.4, [60.33, 60.33, 60.17, 31.83, 25.5, 26.5, 43.83, 42.67, 43.33]],
    [0.8, [98.5, 98.83, 98.67, 79.83, 76.83, 76.83, 92.5, 93.5, 93.67]],
  ],
  options: { ...PAPERS, lambdaGrid: geometricGrid(0.2, 0.035, 12) },
  lassoLambdaGrid: geometricGrid(0.08, 0.012, 12),
};

function draw(
  random: Random,
  family: Setting["family"],
  rows: number,
  columns: number,
  coefficients: number[],
): { x: number[][]; y: number[] } {
  const x = gaussianDesign(random, { rows, columns, correlation: 0.5 });
  const { y, mean } = linearResponse(random, x, coefficients);
  return { x, y: family === "gaussian" ? y : mean.map((eta) => Number(random.uniform() < 1 / (1 + Math.exp(-eta)))) };
}

function paperTable({ family, rows, runs, paperRuns, paper, options, lassoLambdaGrid }: Setting): Finding[] {
  const random = createRandom(1);
  return paper.flatMap(([shift, rates]): Finding[] => {
    const results = Array.from({ length: runs }, (): PartialPenalizedDetails[] => {
      const data = draw(random, family, rows, 50, [2, -2 - shift]);
      let start: PartialPenalizedOptions = { lassoLambdaGrid };
      return HYPOTHESES.map((hypothesis): PartialPenalizedDetails => {
        const { details } = infer(data, partialPenalizedTest({ family, hypothesis, ...options, ...start }));
        start = { initialCoefficients: details.initialCoefficients };
        return details;
      });
    });
    return HYPOTHESES.flatMap((hypothesis, h) =>
      TESTS.map(([field, label], t) => {
        const rate = Number((rates[3 * h + t] / 100).toFixed(4));
        return rateFinding(
          `${shift === 0 ? "size" : `power at ${shift}`}, ${hypothesis}, ${label}`,
          results.map((run) => run[h][field].pValue <= 0.05),
          {
            ...(shift === 0 && { nominal: 0.05 }),
            ...asPublished(rate, rateTolerance(rate, runs, paperRuns)),
          },
        );
      }),
    );
  });
}

function defaults(): Finding[] {
  const random = createRandom(1);
  const method = partialPenalizedTest({ hypothesis: "x3 = 0" });
  const cause =
    "A weak signal beside the tested column is often left out, which biases the estimate. No option cures this.";
  return [0, 0.3, 0.5].map((weak): Finding => {
    const rejections = Array.from(
      { length: 400 },
      () => infer(draw(random, "gaussian", 100, 200, [2, -2, 0, 0, weak]), method).details.wald.pValue <= 0.05,
    );
    return weak === 0
      ? rateFinding("size, strong signals only", rejections, atLevel(0.05))
      : rateFinding(`size, beside a coefficient of ${weak}`, rejections, { nominal: 0.05, cause });
  });
}

const SHARED =
  "neighbouring columns correlated 0.5, coefficients 2 and −2 − shift; the papers' options, on grids of 12 lambdas";

export const studies: Study[] = [
  {
    name: "linear",
    method: "partialPenalizedTest",
    accuracy: "asymptotic",
    design: `Table 1 of Jacobson: 100 × 50, ${SHARED}; 1,000 runs.`,
    run: () => paperTable(LINEAR),
  },
  {
    name: "logistic",
    method: "partialPenalizedTest",
    accuracy: "asymptotic",
    design: `Table 2 of Jacobson: 300 × 50, ${SHARED}; 400 runs against his 600.`,
    run: () => paperTable(LOGISTIC),
  },
  {
    name: "defaults",
    method: "partialPenalizedTest",
    accuracy: "asymptotic",
    design:
      "The default options at 100 × 200, neighbouring columns correlated 0.5, coefficients 2 and −2; a null column is tested; 400 runs.",
    run: defaults,
  },
];
