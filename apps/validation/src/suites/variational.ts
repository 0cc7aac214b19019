import { type Interval, infer } from "@selinf/core";
import { contains, createMatrix, createRandom, mean, multiplyVector } from "@selinf/numerics";
import { fitConcave, makePenalty, matrixGram } from "@selinf/solvers";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { type VariationalOptions, variationalIntervals } from "@selinf/variational";
import { rateFinding } from "../calibration.js";
import { asPrototype, atLevel, RARELY, rateTolerance, USUALLY, withinLevel } from "../gates.js";
import type { Finding, Study } from "../study.js";

const ROWS = 300;
const COEFFICIENTS = [3, 1.5, 0, 0, 2, 0, 0, 0];
const SIGNALS = [0, 1, 4];
const MAP_RUNS = 4000;

/**
 * Penalty, lambda, sigma, then for the three signals the dissertation's targets, coverages and lengths, and the
 * lengths in an independent prototype. The dissertation's lambdas are twice ours.
 */
const SET_UP = [
  ["lasso", 0.25, 1, [2.83, 1.36, 1.78], [0.97, 0.96, 0.95], [], [0.28, 0.28, 0.25]],
  ["lasso", 0.5, 1, [2.67, 1.22, 1.56], [0.97, 0.94, 0.97], [0.33, 0.33, 0.3], [0.33, 0.33, 0.3]],
  ["lasso", 1, 1, [2.33, 0.94, 1.11], [0.99, 0.93, 0.97], [0.49, 0.48, 0.45], [0.49, 0.48, 0.45]],
  ["mcp", 0.25, 3, [3, 1.5, 2], [0.96, 0.94, 0.94], [0.79, 0.82, 0.73], [0.78, 0.81, 0.73]],
  ["mcp", 0.5, 1, [3.13, 1.25, 2.02], [0.98, 0.93, 0.93], [0.31, 0.42, 0.26], [0.31, 0.42, 0.26]],
  ["mcp", 1, 1, [3.37, 0.51, 1.47], [0.9, 0.89, 0.97], [0.75, 0.7, 0.5], [0.76, 0.75, 0.49]],
] as const;

/** The same fit on the population's moments. */
function populationTarget({ penalty = "lasso", lambda = 0, concavity }: VariationalOptions): Float64Array {
  const covariance = createMatrix(8, 8);
  for (let at = 0; at < 64; at++) covariance.data[at] = 0.5 ** Math.abs((at % 8) - Math.floor(at / 8));
  const problem = { gram: matrixGram(covariance), linear: multiplyVector(covariance, Float64Array.from(COEFFICIENTS)) };
  return fitConcave(problem, Array(8).fill(makePenalty(penalty, lambda, concavity))).coefficients;
}

function simulate(options: VariationalOptions, sigma: number, alpha = 0.05): Interval[][] {
  const random = createRandom(1);
  const method = variationalIntervals(options);
  return Array.from({ length: 2000 }, (): Interval[] => {
    const x = gaussianDesign(random, { rows: ROWS, columns: 8, correlation: 0.5 });
    return infer({ x, y: linearResponse(random, x, COEFFICIENTS, sigma).y }, method, { alpha }).effects.map(
      ({ interval = [0, 0] }) => interval,
    );
  });
}

function setUp(): Finding[] {
  const rows = SET_UP.flatMap(([penalty, lambda, sigma, targets, coverages, lengths, expected]): Finding[] => {
    const options = { penalty, lambda, concavity: penalty === "mcp" ? 4 : undefined };
    const target = populationTarget(options);
    const runs = simulate(options, sigma);
    const label = `${penalty} ${lambda}`;
    const gap = Math.max(...SIGNALS.map((j, i) => Math.abs(target[j] - targets[i])));
    return [
      {
        quantity: `${label}: largest gap to the printed targets`,
        measured: gap,
        gates: [{ source: "paper", near: 0, tolerance: 0.01 }],
      },
      ...SIGNALS.flatMap((j, i): Finding[] => [
        rateFinding(
          `${label}, x${j}: coverage`,
          runs.map((run) => contains([run[j]], target[j])),
          { paper: coverages[i], ...atLevel(0.95) },
        ),
        {
          quantity: `${label}, x${j}: mean length`,
          measured: mean(runs.map((run) => run[j][1] - run[j][0])),
          paper: lengths.at(i),
          ...asPrototype(expected[i], 0.02),
        },
      ]),
      rateFinding(
        `${label}: coverage of the zero targets`,
        runs.map((run) => run.filter((_, j) => target[j] === 0).map((ends) => contains([ends], 0))),
        withinLevel(0.95),
      ),
    ];
  });
  const target = populationTarget({ lambda: 0.5 });
  const joint = (["bonferroni", "simultaneous"] as const).map((limits) =>
    rateFinding(
      `lasso 0.5: joint coverage, ${limits}`,
      simulate({ lambda: 0.5, limits }, 1, 0.1).map((run) => run.every((ends, j) => contains([ends], target[j]))),
      withinLevel(0.9),
    ),
  );
  const regression = simulate({ lambda: 1, target: "true" }, 1).map((run) =>
    run.map((ends, j) => contains([ends], COEFFICIENTS[j])),
  );
  return [...rows, ...joint, rateFinding("true coefficients: coverage", regression, atLevel(0.95))];
}

/** Correlation, standard deviation, and the coverage of each map in an independent prototype. */
const MAP_DESIGNS = [
  [0.5, 1, { lasso: 0.954, general: 0.932, scaled: 0.948 }],
  [0.9, 1, { lasso: 0.85, general: 0.665, scaled: 0.947 }],
  [0.5, 0.1, { lasso: 0.658, general: 0.658, scaled: 0.945 }],
] as const;

function maps(): Finding[] {
  const random = createRandom(1);
  return MAP_DESIGNS.flatMap(([correlation, sd, expected]): Finding[] => {
    const lambda = 0.25 * sd;
    const small = 0.5 / (sd * Math.sqrt(ROWS * (1 - correlation ** 2)));
    const shrinkage = lambda / (sd * sd * (1 + correlation));
    const sets = Array.from({ length: MAP_RUNS }, () => {
      const x = gaussianDesign(random, { rows: ROWS, columns: 2, correlation }).map((row) =>
        row.map((value) => sd * value),
      );
      return { x, y: linearResponse(random, x, [2 / sd, small + shrinkage]).y };
    });
    return (["lasso", "general", "scaled"] as const).map((map): Finding => {
      const method = variationalIntervals({ lambda, map });
      const covers = sets.map((data) => contains([infer(data, method).effects[1].interval ?? [0, 0]], small));
      const rate = expected[map];
      return rateFinding(`correlation ${correlation}, sd ${sd}: coverage, map ${map}`, covers, {
        nominal: 0.95,
        ...asPrototype(rate, rateTolerance(rate, MAP_RUNS, 2000)),
        cause:
          map !== "scaled"
            ? "The dissertation's maps read a gradient as a coefficient. The default map does not."
            : undefined,
      });
    });
  });
}

function unitWarnings(): Finding[] {
  const random = createRandom(1);
  const method = variationalIntervals({ lambda: 0.2 });
  const warned = (rows: number, change: (value: number, j: number) => number): boolean[] =>
    Array.from({ length: 500 }, (): boolean => {
      const x = gaussianDesign(random, { rows, columns: 8, correlation: 0.5 });
      const data = { x: x.map((row) => row.map(change)), y: linearResponse(random, x, COEFFICIENTS).y };
      return infer(data, method).warnings.some(({ code }) => code === "unequalUnits");
    });
  return [
    rateFinding(
      "warned, one unit, 20 rows",
      warned(20, (value) => value),
      RARELY,
    ),
    rateFinding(
      "warned, half of them indicators of 16%, 100 rows",
      warned(100, (value, j) => (j % 2 ? Number(value > 1) : value)),
      RARELY,
    ),
    rateFinding(
      "warned, a signal in a tenth of the units, 100 rows",
      warned(100, (value, j) => (j === 0 ? value / 10 : value)),
      USUALLY,
    ),
  ];
}

export const studies: Study[] = [
  {
    name: "coverage",
    method: "variationalIntervals",
    accuracy: "asymptotic",
    design:
      "The main design of Yin (2015): 300 × 8, neighbouring columns correlated 0.5, coefficients 3, 1.5 and 2; MCP with concavity 4; noise 1, or 3 for MCP at 0.25; 2,000 runs against his 100.",
    run: setUp,
  },
  {
    name: "maps",
    method: "variationalIntervals",
    accuracy: "asymptotic",
    design:
      "300 × 2, lambda a quarter of the columns' sd; the second target lies half a least-squares standard error above 0; 4,000 runs.",
    run: maps,
  },
  {
    name: "units-warning",
    method: "variationalIntervals",
    accuracy: "asymptotic",
    design: "The warning `unequalUnits`: 8 columns, neighbours correlated 0.5, lambda 0.2; 500 runs each.",
    run: unitWarnings,
  },
];
