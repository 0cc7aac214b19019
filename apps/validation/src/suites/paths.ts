import { type Effect, infer, type Method, type Random, type RegressionData } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { forwardStepwise, lassoPath, leastAngle, marginalScreening, type PathEffect } from "@selinf/polyhedral";
import { gaussianDesign, linearResponse, measureCalibration } from "@selinf/testkit";
import {
  calibrationFindings,
  type Drawn,
  projectedTruth,
  projection,
  proportionFinding,
  rateFinding,
} from "../calibration.js";
import { asPublished, rateTolerance } from "../gates.js";
import type { Finding, Study } from "../study.js";

const ALPHA = 0.1;
const EXACT_DESIGN = "20 × 8, neighbouring columns correlated 0.7, coefficients 1, −0.7 and 0.4, sigma 1; 3,000 runs.";
const TABLE_RUNS = 10_000;
const PAPER_RUNS = 1000;

function draw(random: Random): Drawn {
  const x = gaussianDesign(random, { rows: 20, columns: 8, correlation: 0.7 });
  return { x, ...linearResponse(random, x, [1, -0.7, 0.4]) };
}

function calibrate(methods: Record<string, Method<RegressionData>>): Finding[] {
  return Object.entries(methods).flatMap(([label, method], i): Finding[] => {
    const calibration = measureCalibration({ method, simulate: draw, truth: projectedTruth, runs: 3000, alpha: ALPHA });
    const naive = i === 0 ? [proportionFinding(`${label}: naive coverage`, calibration.naiveCoverage)] : [];
    return [...calibrationFindings(label, calibration, ALPHA), ...naive];
  });
}

/** A sequential target's model is what the deletions before its step have left. */
function sequentialLassoPath(): Finding[] {
  const calibration = measureCalibration({
    method: lassoPath({ steps: 12, sigma: 1 }),
    simulate: draw,
    truth({ step = 0 }, { details }, data): number {
      const model = new Set<number>();
      for (const column of details.actions.slice(0, step + 1)) if (!model.delete(column)) model.add(column);
      return projection(data, [...model])[model.size - 1];
    },
    runs: 3000,
    alpha: ALPHA,
  });
  return calibrationFindings("sequential, 12 steps", calibration, ALPHA);
}

type Step = Effect & PathEffect & { pTruncated?: number };

/** Each test's field, and the thesis's rates: at step 1 under the null; with signals at step 1, steps 1 to 2, and 1 to 3. */
const TESTS = [
  ["spacing", "pSpacing", 0.057, [0.791, 0.786, 0.055]],
  ["modified spacing", "pModifiedSpacing", 0.057, [0.791, 0.786, 0.054]],
  ["covariance", "pCovariance", 0.083, [0.79, 0.786, 0.073]],
  ["truncated normal", "pTruncated", 0.057, [0.791, 0.765, 0.044]],
] as const;

function thesisRuns(coefficients: number[]): Step[][] {
  const random = createRandom(1);
  const method = leastAngle({ steps: 3, sigma: "full", conditioning: "signsAndInactive" });
  return Array.from({ length: TABLE_RUNS }, (): Step[] => {
    const x = gaussianDesign(random, { rows: 40, columns: 4 });
    const { effects, details } = infer(
      { x, y: linearResponse(random, x, coefficients, 1.35).y.map((value) => value + 0.5) },
      method,
    );
    return effects.map((effect, l) => ({
      ...effect,
      pTruncated: details.signs[l] > 0 ? effect.pGreater : effect.pLess,
    }));
  });
}

function thesisTables(): Finding[] {
  const [nulls, signals] = [[], [1.5, -1.5]].map(thesisRuns);
  return TESTS.flatMap(([test, field, size, rates]): Finding[] => {
    const rejecting = (runs: Step[][], count: number): boolean[] =>
      runs.map((steps) => steps.slice(0, count).every((step) => (step[field] ?? 1) <= 0.05));
    const cause =
      field === "pCovariance"
        ? "The exponential law is a limit in both n and p; here p is 4 and sigma is estimated."
        : undefined;
    return [
      rateFinding(`${test}: size at step 1`, rejecting(nulls, 1), {
        nominal: 0.05,
        cause,
        ...asPublished(size, rateTolerance(size, TABLE_RUNS, PAPER_RUNS)),
      }),
      ...rates.map((rate, l) =>
        rateFinding(
          `${test}: with two signals, rejects through step ${l + 1}`,
          rejecting(signals, l + 1),
          asPublished(rate, rateTolerance(rate, TABLE_RUNS, PAPER_RUNS)),
        ),
      ),
    ];
  });
}

const known = { sigma: 1, steps: 3 };

export const studies: Study[] = [
  {
    name: "forward-stepwise",
    method: "forwardStepwise",
    accuracy: "exact",
    design: `Three steps, or as AIC chooses. ${EXACT_DESIGN}`,
    run: () =>
      calibrate({
        "sequential, given the signs": forwardStepwise(known),
        "sequential, given the order": forwardStepwise({ ...known, conditioning: "order" }),
        "final, given the model": forwardStepwise({ ...known, mode: "final" }),
        "stopped by AIC": forwardStepwise({ sigma: 1, sizePenalty: "aic" }),
        'sequential, sigma "fullT"': forwardStepwise({ steps: 3 }),
      }),
  },
  {
    name: "least-angle",
    method: "leastAngle",
    accuracy: "exact",
    design: `Three steps. ${EXACT_DESIGN}`,
    run: () =>
      calibrate({
        "sequential, given the signs": leastAngle(known),
        "sequential, given the inactive signs too": leastAngle({ ...known, conditioning: "signsAndInactive" }),
        "final, given the model": leastAngle({ ...known, mode: "final" }),
      }),
  },
  {
    name: "knot-tests",
    method: "leastAngle",
    accuracy: "asymptotic",
    design:
      'Tables 4.1 and 4.2 of Bouř (2017): 40 × 4, independent columns, noise 1.35, sigma "full", one-sided tests at 0.05; 10,000 runs against his 1,000.',
    run: thesisTables,
  },
  {
    name: "lasso-path",
    method: "lassoPath",
    accuracy: "exact",
    design: EXACT_DESIGN,
    run: () => [
      ...calibrate({ "final, 6 steps": lassoPath({ sigma: 1, steps: 6, mode: "final" }) }),
      ...sequentialLassoPath(),
    ],
  },
  {
    name: "marginal-screening",
    method: "marginalScreening",
    accuracy: "exact",
    design: `Three columns kept. ${EXACT_DESIGN}`,
    run: () =>
      calibrate({
        "given the model": marginalScreening(known),
        "given the signs": marginalScreening({ ...known, conditioning: "signs" }),
      }),
  },
];
