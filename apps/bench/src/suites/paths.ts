import { infer, type Method, type RegressionData } from "@selinf/core";
import { forwardStepwise, lassoPath, leastAngle, marginalScreening } from "@selinf/polyhedral";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { tenfold } from "../scaling.js";

const TEN_STEPS = { steps: 10, sigma: 1 };

function analysis(method: Method<RegressionData>, rows = 1000, columns = 500): Workload {
  const data = sparseRegression(rows, columns, 20, 0.3);
  return workload(
    () => infer(data, method),
    ({ effects }) => `${effects.length} effects`,
  );
}

const SIZE = "1000 × 500, 10 steps, sigma given, from rows to intervals";

export const benchmarks: Benchmark[] = [
  {
    name: "forward",
    description: `Forward stepwise, ${SIZE}`,
    targetMs: 10,
    setup: () => analysis(forwardStepwise(TEN_STEPS)),
  },
  {
    name: "forward-model",
    description: `Forward stepwise given the model alone, ${SIZE}`,
    setup: () => analysis(forwardStepwise({ ...TEN_STEPS, mode: "final" })),
  },
  { name: "least-angle", description: `Least angle regression, ${SIZE}`, setup: () => analysis(leastAngle(TEN_STEPS)) },
  { name: "lasso-path", description: `The lasso path, ${SIZE}`, setup: () => analysis(lassoPath(TEN_STEPS)) },
  {
    name: "screening",
    description: `Marginal screening, ${SIZE}`,
    setup: () => analysis(marginalScreening(TEN_STEPS)),
  },
  {
    name: "scaling",
    description: "Ten forward steps, from 1000 × 500: order np",
    measure: async () => [
      ...(await tenfold("rows", 1000, 10, (n) => analysis(forwardStepwise(TEN_STEPS), n).run)),
      ...(await tenfold("columns", 500, 10, (p) => analysis(forwardStepwise(TEN_STEPS), 1000, p).run)),
    ],
  },
];
