import { infer, type Method, type RegressionData } from "@selinf/core";
import { groupForward, groupLasso, groupStepwise, groupThresholding } from "@selinf/quadratic";
import { type Benchmark, type Reading, type Workload, workload } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { cpuTime, peakMegabytes } from "../timing.js";

/** The first five groups have coefficients of ±1.5/√rows, as in Yang, Barber, Jain and Lafferty (2016). */
function analysis(rows: number, count: number, size: number, method: Method<RegressionData>): Workload {
  const groups = Array.from({ length: count * size }, (_, j) => Math.floor(j / size));
  const data = { ...sparseRegression(rows, count * size, 5 * size, 1.5 / Math.sqrt(rows)), groups };
  return workload(
    () => infer(data, method),
    ({ effects }) => `${effects.length} selected`,
  );
}

const stepwise = (sigma?: number): Method<RegressionData> => groupStepwise({ sigma, maxSteps: 10 });

async function scaling(): Promise<Reading[]> {
  const start = peakMegabytes();
  const base = await cpuTime(analysis(500, 50, 4, stepwise(1)).run);
  const rows = await cpuTime(analysis(5000, 50, 4, stepwise(1)).run);
  const groups = await cpuTime(analysis(500, 500, 4, stepwise(1)).run);
  return [
    { label: "ten times the rows", value: rows / base, unit: "times", atMost: 12 },
    { label: "ten times the groups", value: groups / base, unit: "times", atMost: 12 },
    { label: "peak memory, on 8 MB of data", value: peakMegabytes() - start, unit: "MB" },
  ];
}

export const benchmarks: Benchmark[] = [
  {
    name: "stepwise-chi",
    description: "500 rows, 50 groups of 4, 10 steps, chi tests with bounds and intervals",
    targetMs: 25,
    setup: () => analysis(500, 50, 4, stepwise(1)),
  },
  {
    name: "stepwise-f",
    description: "500 rows, 50 groups of 4, 10 steps, F tests",
    targetMs: 25,
    setup: () => analysis(500, 50, 4, stepwise()),
  },
  {
    name: "forward",
    description: "500 rows, 50 groups of 10, 10 steps",
    setup: () => analysis(500, 50, 10, groupForward({ sigma: 1, steps: 10 })),
  },
  {
    name: "thresholding",
    description: "500 rows, 50 groups of 10, 10 kept, 5 iterations",
    setup: () => analysis(500, 50, 10, groupThresholding({ sigma: 1, size: 10 })),
  },
  {
    name: "group-lasso",
    description: "500 rows, 50 groups of 10, lambda given, with every selection region",
    targetMs: 500,
    setup: () => analysis(500, 50, 10, groupLasso({ sigma: 1, lambda: 0.0578 })),
  },
  { name: "scaling", description: "Group stepwise, which is linear in the rows and in the groups", measure: scaling },
];
