import { type Effect, type Interval, infer, type Random } from "@selinf/core";
import { createRandom, median } from "@selinf/numerics";
import { type LassoOptions, lasso } from "@selinf/polyhedral";
import { type Calibration, gaussianDesign, linearResponse, measureCalibration } from "@selinf/testkit";
import { calibrationFindings, type Drawn, projectedTruth, proportionFinding, rateFinding } from "../calibration.js";
import { asPrototype, atLevel, rateTolerance } from "../gates.js";
import { type Finding, type Study, uniformityFinding } from "../study.js";

const COEFFICIENTS = [2, 2, 0.5, 0.5];
const EVENTS = [
  ["partial", "signs"],
  ["partial", "model"],
  ["full", "signs"],
  ["full", "model"],
  ["full", "variable"],
] as const;

function draw(random: Random, rows: number, columns: number, coefficients: number[]): Drawn {
  const x = gaussianDesign(random, { rows, columns });
  return { x, ...linearResponse(random, x, coefficients) };
}

function width([lower, upper]: Interval = [0, 0]): number {
  return upper - lower;
}

function coverageTable(): Finding[] {
  return EVENTS.flatMap(([target, conditioning]): Finding[] => {
    const label = `${target} target, given the ${conditioning}`;
    const lengths: number[] = [];
    const { coverage, uniformity = 0 } = measureCalibration({
      method: lasso({ lambda: 0.12, sigma: 1, target, conditioning }),
      simulate: (random) => draw(random, 100, 16, COEFFICIENTS),
      truth(effect, result, data): number {
        lengths.push(width(effect.interval) / width(effect.naive?.interval));
        return target === "full" ? (COEFFICIENTS[effect.index] ?? 0) : projectedTruth(effect, result, data);
      },
      runs: 2000,
      alpha: 0.05,
    });
    return [
      proportionFinding(`${label}: coverage`, coverage, atLevel(0.95)),
      uniformityFinding(`${label}: pivots`, uniformity),
      { quantity: `${label}: median length over the naive one`, measured: median(lengths) },
    ];
  });
}

function underNull(options: LassoOptions, rows: number, columns: number, alpha: number, runs: number): Calibration {
  return measureCalibration({
    method: lasso(options),
    simulate: (random) => draw(random, rows, columns, []),
    truth: () => 0,
    runs,
    alpha,
  });
}

function unknownVariance(): Finding[] {
  const exact = underNull({ lambda: 0.3, sigma: "fullT" }, 10, 6, 0.05, 6000);
  const plugged = underNull({ lambda: 0.3, sigma: "full" }, 10, 6, 0.05, 6000);
  return [
    proportionFinding('size, sigma "fullT"', exact.size, atLevel(0.05)),
    ...calibrationFindings('sigma "fullT"', exact, 0.05),
    proportionFinding('size, sigma "full"', plugged.size, {
      nominal: 0.05,
      accuracy: "asymptotic",
      ...asPrototype(0.157, rateTolerance(0.157, 6000, 600)),
      cause: "An estimate from 3 degrees of freedom is treated as known. The result warns of it.",
    }),
  ];
}

function defaults(): Finding[] {
  const cause = "The default lambda is made from the estimate of sigma. The result warns below 30 degrees of freedom.";
  return [
    ...[3, 10, 30, 100].map((df) =>
      proportionFinding(`size at ${df} degrees of freedom`, underNull({}, 7 + df, 6, 0.05, 6000).size, {
        nominal: 0.05,
        cause,
      }),
    ),
    proportionFinding("size at 60 × 120, sigma from the scaled lasso", underNull({}, 60, 120, 0.05, 4000).size, {
      nominal: 0.05,
      cause: "On so few rows the scaled lasso underestimates sigma, and lambda is made from that estimate.",
    }),
  ];
}

function crossValidated(): Finding[] {
  const options = { lambda: "cv", lambdaGrid: [16, 8, 4, 2].map((value) => value / 30), folds: 3, sigma: 1 } as const;
  const adjusted = underNull(options, 30, 6, 0.1, 6000);
  const random = createRandom(1);
  const ignoring = Array.from({ length: 6000 }, (): Effect[] => {
    const data = draw(random, 30, 6, []);
    return infer(data, lasso({ lambda: infer(data, lasso(options)).details.lambda, sigma: 1 })).effects;
  });
  return [
    proportionFinding("size, given the winning lambda", adjusted.size, atLevel(0.1)),
    ...calibrationFindings("given the winning lambda", adjusted, 0.1),
    rateFinding(
      "size, treating the winning lambda as fixed",
      ignoring.map((effects) => effects.map(({ pValue = 1 }) => pValue <= 0.1)),
      {
        nominal: 0.1,
        accuracy: "heuristic",
        ...asPrototype(0.26, rateTolerance(0.26, 6000, 250)),
        cause: 'A misuse, shown for comparison: give `lambda: "cv"` instead.',
      },
    ),
  ];
}

export const studies: Study[] = [
  {
    name: "coverage",
    method: "lasso",
    accuracy: "exact",
    design:
      "The first design of Næss (2024), redrawn 2,000 times: 100 × 16, coefficients 2, 2, 0.5 and 0.5, lambda 0.12, sigma 1 known.",
    run: coverageTable,
  },
  {
    name: "unknown-variance",
    method: "lasso",
    accuracy: "exact",
    design: "Pure noise, 10 × 6, so 3 degrees of freedom; lambda 0.3; 6,000 runs.",
    run: unknownVariance,
  },
  {
    name: "defaults",
    method: "lasso",
    accuracy: "asymptotic",
    design: "No options, pure noise, 6 columns and 6,000 runs; then more columns than rows, 4,000 runs.",
    run: defaults,
  },
  {
    name: "cross-validated",
    method: "lasso",
    accuracy: "exact",
    design: "Pure noise, 30 × 6, 3 folds, 4 lambdas, sigma known; 6,000 runs.",
    run: crossValidated,
  },
];
