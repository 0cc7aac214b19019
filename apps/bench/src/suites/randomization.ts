import { infer, type Result } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { type RandomizationTestOptions, randomizationTest, type TrialDesign } from "@selinf/randomization";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { tenfold } from "../scaling.js";

const design: TrialDesign = {
  stages: [
    {
      mechanism: { type: "complete" },
      decide: {
        type: "threshold",
        statistic: "welch",
        groups: [0, 1],
        weights: [-Math.SQRT1_2, Math.SQRT1_2],
        cuts: [-0.8416, 0.8416],
        keeps: [[0], [0, 1], [1]],
      },
    },
    { mechanism: { type: "complete" } },
  ],
  statistic: { type: "welch", centred: false },
};

/** Five sevenths of the units in stage 1, in two groups. The first group's arms are alike, and the second is kept. */
function enrichment(units: number, options: Omit<RandomizationTestOptions, "design">): Workload {
  const random = createRandom(1);
  const first = (5 * units) / 7;
  const stage = Array.from({ length: units }, (_, i) => Number(i >= first));
  const group = stage.map((_, i) => Number(i >= first / 2));
  const arm = stage.map((_, i) => i % 2);
  const pairs = stage.map(() => random.normal());
  const outcome = arm.map((treated, i) => pairs[i >> 1] + (treated * group[i] * 7) / Math.sqrt(units));
  return workload(
    () => infer({ outcome, arm, stage, group }, randomizationTest({ design, draws: 4000, ...options })),
    ({ summary }: Result) => summary?.join("; ") ?? "",
  );
}

export const benchmarks: Benchmark[] = [
  {
    name: "p-value",
    description: "A 140-unit enrichment trial that kept one group: 4,000 accepted draws, and the naive and split tests",
    targetMs: 100,
    setup: () => enrichment(140, { confidence: "none" }),
  },
  {
    name: "curve",
    description: "The same, with the p-value curve at 201 effect sizes",
    targetMs: 1000,
    setup: () => enrichment(140, {}),
  },
  {
    name: "scaling",
    description: "4,000 accepted draws: order n",
    measure: () => tenfold("units", 140, 10, (units) => enrichment(units, { confidence: "none" }).run),
  },
];
