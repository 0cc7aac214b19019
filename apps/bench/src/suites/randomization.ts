import { infer, type Result } from "@selinf/core";
import { type RandomizationTestOptions, randomizationTest } from "@selinf/randomization";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { enrichmentDesign as design, enrichmentTrial } from "../enrichment-trial.js";
import { tenfold } from "../scaling.js";

function enrichment(units: number, options: Omit<RandomizationTestOptions, "design">): Workload {
  const data = enrichmentTrial(units);
  return workload(
    () => infer(data, randomizationTest({ design, draws: 4000, ...options })),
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
