import { carve, type EstimatesData, infer, type Method, meanTarget } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { forwardStepwise, lasso, marginalScreening } from "@selinf/polyhedral";
import { type MultipleTestOptions, multipleTest, winners } from "@selinf/step-down";
import { gaussianDesign } from "@selinf/testkit";
import {
  DESIGN,
  type Factory,
  type Row,
  regressionRuns,
  TALL,
  tradeOffs,
  variantLabel,
  WIDE,
} from "../carved-regression.js";
import { CARVED_COVERAGE, coverageFinding, lengthQuantile, scoreEffects, tradeOff } from "../carved-scores.js";
import { asPrototype } from "../gates.js";
import type { Finding, Study } from "../study.js";

// biome-ignore format: one row per setting
const EXPECTED = {
  lassoTall: [["not carved", [90, 74, 1.3]], [0.9, [88, 73, 1.2]], [0.75, [83, 74, 1.2]], [0.5, [71, 67, 1.2]], ["black box", [83, 58, 2]]],
  lassoWide: [["not carved", [94, 65, 4]], [0.9, [90, 72, 2.3]], [0.75, [86, 75, 1.7]], [0.5, [70, 67, 1.3]], ["black box", [86, 67, 2]]],
  stepwiseTall: [["not carved", [96, 73, 1.2]], [0.9, [95, 77, 1.2]], [0.75, [92, 80, 1.2]], [0.5, [84, 78, 1.1]], ["black box", [92, 63, 2]]],
  stepwiseWide: [["not carved", [95, 73, 1.5]], [0.9, [93, 76, 1.5]], [0.75, [87, 78, 1.4]], [0.5, [73, 70, 1.3]], ["black box", [87, 69, 2]]],
  screening: [["not carved", [70, 51, 2.9]], [0.9, [69, 54, 2]], [0.75, [65, 57, 1.7]], [0.5, [57, 53, 1.3]], ["black box", [65, 52, 2]]],
  holm: [["not carved", [57, 36, 1.3]], [0.9, [52, 36, 1.3]], [0.75, [44, 35, 1.3]], ["black box", [44, 24, 2]]],
  stepUp: [["not carved", [78, 45, 1.5]], [0.9, [75, 46, 1.4]], [0.75, [67, 47, 1.3]], ["black box", [67, 32, 2]]],
  best: [["not carved", [100, 16, 2.8]], [0.9, [100, 18, 1.9]], [0.75, [100, 24, 1.6]], ["black box", [100, 17, 2]]],
} satisfies Record<string, Row[]>;

const lassoAt =
  (lambda: number): Factory =>
  (level, options) =>
    lasso({ ...options, lambda: lambda * level });
const stepwise: Factory = (_, options) => forwardStepwise({ ...options, steps: 7, mode: "final" });
const screening: Factory = (_, options) => marginalScreening({ ...options, steps: 7 });

type Rule = ReturnType<typeof multipleTest> | ReturnType<typeof winners>;

function onEstimates(
  label: string,
  rule: Rule,
  means: number[],
  correlation: number,
  rows: Row[],
  signals: number,
): Finding[] {
  const covariance =
    correlation > 0 ? means.map((_, i) => means.map((_, j) => correlation ** Math.abs(i - j))) : undefined;
  const exact = rule as ReturnType<typeof multipleTest>;
  return rows.flatMap(([variant, expected]): Finding[] => {
    const method: Method<EstimatesData> =
      variant === "black box"
        ? carve(exact.selector, { target: meanTarget() })
        : variant === "not carved"
          ? exact
          : carve(exact, { selectionShare: variant });
    const runs = gaussianDesign(createRandom(1), {
      rows: signals > 1 ? 500 : 4000,
      columns: means.length,
      correlation,
    }).map((noise) => {
      const result = infer({ estimates: noise.map((value, h) => value + means[h]), covariance }, method);
      return scoreEffects(
        result,
        ({ index }) => means[index],
        (index) => means[index],
      );
    });
    return tradeOff(`${label}, ${variantLabel(variant)}`, runs, signals, variant !== "not carved", expected);
  });
}

const MEANS: number[] = Array.from({ length: 50 }, (_, h) => (h % 5 === 0 ? 2 + h / 15 : 0));
const STEP_UP: MultipleTestOptions = { rule: "benjaminiHochberg", selectionLevel: 0.1 };

// biome-ignore format: one row per setting
const UNKNOWN: [rows: number, columns: number, missed: number[]][] = [
  [20, 11, [8.9, 5.4, 6.7, 5.1]],
  [40, 19, [6.4, 5.1, 5.5, 4.9]],
  [100, 39, [5.6, 5.1, 5.1, 5.0]],
];
const PLUG_IN = "An estimate of sigma is treated as known.";

function unknownSigma([rows, columns, missed]: (typeof UNKNOWN)[number]): Finding[] {
  const variants = (["model", "noisyData"] as const).flatMap((conditioning) =>
    (["full", "fullT"] as const).map((sigma) => ({ conditioning, sigma })),
  );
  return variants.flatMap((options, k): Finding[] => {
    const runs = regressionRuns(
      { rows, columns, signals: [3, 6] },
      lasso({ ...options, lambda: 2 / Math.sqrt(rows), selectionShare: 0.75 }),
      4000,
    );
    const label = `${rows} × ${columns}, ${options.conditioning}, sigma ${options.sigma}`;
    const own: Partial<Finding> =
      options.sigma === "fullT" ? CARVED_COVERAGE : { nominal: 0.95, accuracy: "asymptotic", cause: PLUG_IN };
    const gates = [own, asPrototype(1 - missed[k] / 100, 0.007)].flatMap((part) => part.gates ?? []);
    return [
      coverageFinding(label, runs, { ...own, gates }),
      { quantity: `${label}: median length over naive`, measured: lengthQuantile(runs, 0.5) },
    ];
  });
}

function wideSigma(): Finding[] {
  const runs = regressionRuns(WIDE, lasso({ selectionShare: 0.75 }), 600);
  const nulls = regressionRuns({ ...WIDE, signals: [0] }, lasso({ selectionShare: 0.75 }), 1500);
  const rest = { nominal: 0.95, cause: PLUG_IN };
  return [coverageFinding("five signals", runs, rest), coverageFinding("no signal", nulls, rest)];
}

export const studies: Study[] = [
  {
    name: "lasso",
    method: "lasso",
    accuracy: "exact",
    design: `${DESIGN} Lambda is 0.17 and 0.3 times the noise that the selector sees; 300 runs.`,
    run: () => [
      ...tradeOffs("tall", TALL, lassoAt(0.17), 300, EXPECTED.lassoTall),
      ...tradeOffs("wide", WIDE, lassoAt(0.3), 300, EXPECTED.lassoWide),
    ],
  },
  {
    name: "stepwise",
    method: "forwardStepwise",
    accuracy: "exact",
    design: "As carving/lasso, with 7 steps and the final model.",
    run: () => [
      ...tradeOffs("tall", TALL, stepwise, 300, EXPECTED.stepwiseTall),
      ...tradeOffs("wide", WIDE, stepwise, 300, EXPECTED.stepwiseWide),
    ],
  },
  {
    name: "screening",
    method: "marginalScreening",
    accuracy: "exact",
    design: "As carving/lasso, keeping 7 columns.",
    run: () => tradeOffs("wide", WIDE, screening, 300, EXPECTED.screening),
  },
  {
    name: "multiple-test",
    method: "multipleTest",
    accuracy: "exact",
    design: "Ten of 50 means run from 2 to 5; 500 runs. Benjamini-Hochberg is at 0.1, on AR(0.5) estimates.",
    run: () => [
      ...onEstimates("Holm", multipleTest(), MEANS, 0, EXPECTED.holm, 10),
      ...onEstimates("Benjamini-Hochberg", multipleTest(STEP_UP), MEANS, 0.5, EXPECTED.stepUp, 10),
    ],
  },
  {
    name: "best",
    method: "winners",
    accuracy: "exact",
    design: "The best of ten means that are all 2, without the hybrid and through `carve`; 4,000 runs.",
    run: () => onEstimates("best of 10", winners({ hybrid: false }), Array(10).fill(2), 0, EXPECTED.best, 1),
  },
  {
    name: "unknown-sigma",
    method: "lasso",
    accuracy: "exact",
    design: "Share 0.75, lambda 2/√n, signals of z = 3 and 6, the default seed; 4,000 runs.",
    run: () => UNKNOWN.flatMap(unknownSigma),
  },
  {
    name: "scaled-lasso-sigma",
    method: "lasso",
    accuracy: "asymptotic",
    design: "The wide design of carving/lasso with share 0.75 and the default lambda and sigma; 600 and 1,500 runs.",
    run: wideSigma,
  },
];
