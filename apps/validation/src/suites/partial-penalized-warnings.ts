import { readFileSync } from "node:fs";
import { infer, type Random, type Result, toMatrix } from "@selinf/core";
import { createRandom, leastSquares, norm } from "@selinf/numerics";
import {
  type PartialPenalizedDetails,
  type PartialPenalizedOptions,
  partialPenalizedTest,
} from "@selinf/partial-penalized";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { atLevel, RARELY, USUALLY, withinLevel } from "../gates.js";
import { poisson } from "../outcomes.js";
import type { Finding, Study } from "../study.js";

type Outcome = Result<PartialPenalizedDetails>;

const RUNS = 400;

function repeat(options: PartialPenalizedOptions, draw: () => { x: number[][]; y: number[] }, runs = RUNS): Outcome[] {
  const method = partialPenalizedTest(options);
  return Array.from({ length: runs }, () => infer(draw(), method));
}

const warned = (results: Outcome[], wanted: string): boolean[] =>
  results.map(({ warnings }) => warnings.some(({ code }) => code === wanted));
const rejects = ({ details }: Outcome): boolean => details.wald.pValue <= 0.05;

function overdispersion(): Finding[] {
  const random = createRandom(1);
  // Counts that come in clusters of `size` have `size` times the variance; an exponential factor makes them geometric.
  const counts = (level: number, count: (rate: number) => number) => (): { x: number[][]; y: number[] } => {
    const x = gaussianDesign(random, { rows: 150, columns: 5 });
    return { x, y: x.map((row) => count(level * Math.exp(0.5 * row[1]))) };
  };
  const plain = (rate: number): number => poisson(random, rate);
  const clustered = (rate: number): number => 3 * poisson(random, rate / 3);
  const geometric = (rate: number): number => poisson(random, -rate * Math.log(random.uniform()));
  const options = { tested: [0], lambdaLasso: 0.1, lambdaGrid: [1, 0.3, 0.1, 0.03] };
  const faults = Object.entries({ "three times the variance": clustered, geometric }).flatMap(([label, count]) => {
    const [naive, quasi] = (["poisson", "quasiPoisson"] as const).map((family) =>
      repeat({ ...options, family }, counts(5, count)),
    );
    return [
      rateFinding(`${label}: warned`, warned(naive, "overdispersion"), USUALLY),
      rateFinding(`${label}: size, poisson`, naive.map(rejects), {
        nominal: 0.05,
        cause: "The counts are not Poisson, and the result says so.",
      }),
      rateFinding(`${label}: size, quasiPoisson`, quasi.map(rejects), atLevel(0.05)),
    ];
  });
  const clean = [0.3, 5].map((level) =>
    rateFinding(
      `Poisson counts near ${level}: warned`,
      warned(repeat({ ...options, family: "poisson" }, counts(level, plain)), "overdispersion"),
      RARELY,
    ),
  );
  return [...clean, ...faults];
}

/** The diabetes design, with the least-squares fit of its response without s4 as the true mean. */
function diabetesWithoutS4(random: Random): () => { x: number[][]; y: number[] } {
  // The studies are bundled, and run from the root of the repository.
  const text = readFileSync("packages/datasets/data/diabetes.csv", "utf8");
  const rows = text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  const [x, y] = [rows.map((row) => row.slice(0, 10)), rows.map((row) => row[10])];
  const { residual } = leastSquares(toMatrix(x.map((row) => row.with(7, 1))), y);
  const sigma = norm(residual) / Math.sqrt(y.length - 10);
  return () => ({ x, y: y.map((value, i) => value - residual[i] + sigma * random.normal()) });
}

function dropped(): Finding[] {
  const random = createRandom(1);
  const code = "correlatedWithDropped";
  const clean = [
    [40, 10, 0],
    [100, 60, 0.5],
    [400, 10, 0.5],
    [60, 120, 0.5],
  ].map(([rows, columns, correlation]) => {
    const results = repeat({ tested: [4], lambdaLasso: 0.2 }, () => {
      const x = gaussianDesign(random, { rows, columns, correlation });
      return { x, y: linearResponse(random, x, [2, -2]).y };
    });
    return rateFinding(
      `${rows} × ${columns}, neighbours correlated ${correlation}: warned`,
      warned(results, code),
      RARELY,
    );
  });
  const results = repeat({ tested: [7] }, diabetesWithoutS4(random));
  const flagged = warned(results, code);
  return [
    ...clean,
    rateFinding("s4: size", results.map(rejects), {
      nominal: 0.05,
      cause: "The penalty drops weak effects that s4 is correlated with.",
    }),
    rateFinding("s4: false rejections that are warned of", warned(results.filter(rejects), code), USUALLY),
    rateFinding(
      "s4: rejected without the warning",
      results.map((result, i) => rejects(result) && !flagged[i]),
      withinLevel(0.05),
    ),
    rateFinding(
      "s4: size of the ordinary test",
      results.map(({ details }) => (details.ordinary?.pValue ?? 0) <= 0.05),
      atLevel(0.05),
    ),
  ];
}

function separation(): Finding[] {
  const random = createRandom(1);
  const draw = (barren: boolean) => (): { x: number[][]; y: number[] } => {
    const x = gaussianDesign(random, { rows: 150, columns: 10 }).map((row) => row.with(2, Number(row[2] > 0.7)));
    return {
      x,
      y: x.map((row) => Number(!(barren && row[2]) && random.uniform() < 1 / (1 + Math.exp(-1.5 * row[1])))),
    };
  };
  const [clean, fault] = [false, true].map((barren) =>
    repeat(
      { tested: [0], family: "binomial", lambdaLasso: 0.03, lambdaGrid: [0.2, 0.1, 0.06, 0.04, 0.02] },
      draw(barren),
      200,
    ),
  );
  return [
    rateFinding("clean: warned", warned(clean, "separation"), RARELY),
    rateFinding("a level without events: warned", warned(fault, "separation"), USUALLY),
    rateFinding("a level without events: size", fault.map(rejects), atLevel(0.05)),
  ];
}

const METHOD = { method: "partialPenalizedTest", accuracy: "asymptotic" } as const;

export const studies: Study[] = [
  {
    name: "overdispersion",
    ...METHOD,
    design:
      "150 × 5 with one log rate ratio of 0.5; a null column is tested; overdispersed counts are near 5; a grid of 4 lambdas; 400 runs each.",
    run: overdispersion,
  },
  {
    name: "dropped-columns",
    ...METHOD,
    design:
      "The warning `correlatedWithDropped`. Clean: coefficients 2 and −2, and a null column tested. Fault: the diabetes design, with the least-squares fit without s4 as the truth, and s4 tested. 400 runs each.",
    run: dropped,
  },
  {
    name: "separation",
    ...METHOD,
    design:
      "Logistic, 150 × 10 with one coefficient of 1.5 and an untested indicator of 24% of the rows; a null column is tested; a grid of 5 lambdas; 200 runs each.",
    run: separation,
  },
];
