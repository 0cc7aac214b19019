import { infer } from "@selinf/core";
import { lasso } from "@selinf/polyhedral";
import { type Benchmark, type Reading, type Workload, workload } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { cpuTime } from "../timing.js";

export const benchmarks: Benchmark[] = [
  {
    name: "cross-validated",
    description: "The carved, cross-validated lasso at 200 × 1000",
    targetMs: 400,
    setup(): Workload {
      const data = sparseRegression(200, 1000, 10, 0.5);
      return workload(
        () => infer(data, lasso({ lambda: "cv", selectionShare: 0.75 })),
        ({ effects }) => `${effects.length} selected`,
      );
    },
  },
  {
    name: "per-effect",
    description: "What carving adds to the lasso at 1000 × 500, with a given lambda and sigma",
    async measure(): Promise<Reading[]> {
      const data = sparseRegression(1000, 500, 50, 0.4);
      const options = { lambda: 0.15, sigma: 1 };
      const carved = lasso({ ...options, selectionShare: 0.75 });
      const added = (await cpuTime(() => infer(data, carved))) - (await cpuTime(() => infer(data, lasso(options))));
      return [{ label: "per effect", value: added / infer(data, carved).effects.length, unit: "ms", atMost: 0.7 }];
    },
  },
];
