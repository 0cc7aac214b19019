import { infer, type Random } from "@selinf/core";
import { contains, createRandom, truncatedTails } from "@selinf/numerics";
import { sqrtLasso } from "@selinf/sqrt-lasso";
import { gaussianDesign, linearResponse, measureCalibration, uniformityPValue } from "@selinf/testkit";
import { projection, proportionFinding, rateFinding } from "../calibration.js";
import { asPrototype, atLevel } from "../gates.js";
import { type Finding, type Study, uniformityFinding } from "../study.js";

const RUNS = 600;
const LEVELS = [0.85, 0.9, 0.95, 0.97];
/** Exact sets cost a scan each, so they are made for the first runs only. */
const EXACT_RUNS = 150;
const PAPER = { normal: [0.862, 0.899, 0.945, 0.975], t5: [0.876, 0.926, 0.941, 0.956] };

function unitColumns(random: Random): number[][] {
  const x = gaussianDesign(random, { rows: 150, columns: 200, correlation: 0.3, structure: "equal" });
  const lengths = x[0].map((_, j) => Math.hypot(...x.map((row) => row[j])));
  return x.map((row) => row.map((value, j) => value / lengths[j]));
}

function paperTable(noise: keyof typeof PAPER): Finding[] {
  const random = createRandom(1);
  const error = (): number =>
    noise === "normal" ? random.normal() : random.normal() / Math.sqrt(random.chiSquare(5) / 5);
  const pivots: number[][] = [];
  const exact: { covers: boolean; unbounded: boolean }[][] = [];
  for (let run = 0; run < RUNS; run++) {
    const x = unitColumns(random);
    const { mean } = linearResponse(random, x, Array(10).fill(6), 0);
    const data = { x, mean, y: mean.map((value) => value + error()) };
    const intervalType = run < EXACT_RUNS ? "exact" : "gaussian";
    const { effects, details } = infer(data, sqrtLasso({ intercept: false, draws: 200, intervalType }), { seed: run });
    const truth = projection(data, details.selected, false);
    pivots.push(
      effects.map(
        ({ estimate = 0, gaussian }, i) =>
          truncatedTails({ family: "normal", mean: truth[i], sd: gaussian.standardError }, gaussian.region, estimate)
            .cdf,
      ),
    );
    if (intervalType === "gaussian") continue;
    exact.push(
      effects.map(({ confidenceSet = [] }, i) => ({
        covers: contains(confidenceSet, truth[i]),
        unbounded: !confidenceSet.flat().every(Number.isFinite),
      })),
    );
  }
  return [
    ...LEVELS.map((level, i) =>
      rateFinding(
        `coverage of the Gaussian interval at ${level}`,
        pivots.map((run) => run.map((pivot) => Math.abs(2 * pivot - 1) <= level)),
        { ...atLevel(level), paper: PAPER[noise][i] },
      ),
    ),
    rateFinding(
      "coverage of the exact set at 0.95",
      exact.map((run) => run.map(({ covers }) => covers)),
      atLevel(0.95),
    ),
    rateFinding(
      "exact sets that are unbounded",
      exact.map((run) => run.map(({ unbounded }) => unbounded)),
      noise === "normal" ? asPrototype(0.11) : {},
    ),
  ];
}

function globalNull(): Finding[] {
  const draw = (random: Random): { x: number[][]; y: number[] } => {
    const x = gaussianDesign(random, { rows: 12, columns: 6 });
    return { x, y: x.map(() => random.normal()) };
  };
  const { size, uniformity = 0 } = measureCalibration({
    method: sqrtLasso({ lambda: 0.45 }),
    simulate: draw,
    truth: () => 0,
    runs: 6000,
  });
  const random = createRandom(2);
  const diagnostics = Array.from({ length: 2000 }, (_, seed) => {
    const data = draw(random);
    const { selected } = infer(data, sqrtLasso({ lambda: 0.45 })).details;
    const group = [...data.x[0].keys()].filter((j) => !selected.includes(j)).slice(0, 2);
    return infer(data, sqrtLasso({ lambda: 0.45, testGroups: group.length > 0 ? [group] : [], residualDraws: 500 }), {
      seed,
    }).details;
  });
  return [
    proportionFinding("size of the t test", size, atLevel(0.1)),
    uniformityFinding("t test", uniformity),
    uniformityFinding(
      "group test",
      uniformityPValue(diagnostics.flatMap(({ groupTests = [] }) => groupTests.map(({ pValue }) => pValue))),
    ),
    rateFinding(
      "size of the residual test",
      diagnostics.map(({ residualTest }) => (residualTest?.pValue ?? 1) <= 0.1),
      atLevel(0.1),
    ),
  ];
}

const TABLE =
  "Table 1 of Tian, Loftus and Taylor (2018): 150 × 200, equal correlation 0.3, ten coefficients of 6 on unit columns, kappa 0.8; 600 runs (150 for the exact sets) against their 100";

export const studies: Study[] = [
  {
    name: "global-null",
    method: "sqrtLasso",
    accuracy: "exact",
    design: "Pure noise, 12 × 6, lambda 0.45, tests at 0.1; 6,000 runs, and 2,000 for the diagnostics.",
    run: globalNull,
  },
  {
    name: "normal-noise",
    method: "sqrtLasso",
    accuracy: "asymptotic",
    design: `${TABLE}; normal noise.`,
    run: () => paperTable("normal"),
  },
  {
    name: "t-noise",
    method: "sqrtLasso",
    accuracy: "asymptotic",
    design: `${TABLE}; t noise with 5 degrees of freedom.`,
    run: () => paperTable("t5"),
  },
];
