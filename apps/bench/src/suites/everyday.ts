// What people run when they give no options. With `--baseline`, each reading is a ratio to another checkout.
import { readFileSync } from "node:fs";
import { infer, type Method, type RegressionData } from "@selinf/core";
import { debiasedLasso } from "@selinf/debiased";
import { forwardStepwise, lasso } from "@selinf/polyhedral";
import { type Benchmark, type Reading, type Workload, workload } from "../benchmark.js";
import { confounded, parseRegression, type Regression, sparseRegression } from "../regression-data.js";
import { wallTime } from "../timing.js";

const FILE: string | undefined = process.env.SELINF_BENCH_GENES;
const GENES = FILE ? "the file in SELINF_BENCH_GENES" : "71 × 4,088 with five hidden factors";

/** Real data may be named in the environment: a CSV file with the response first, such as hdi's riboflavin. */
function genes(): Regression {
  return FILE ? parseRegression(readFileSync(FILE, "utf8"), 0) : confounded(71, 4088, 5);
}

const tall = (): Regression => sparseRegression(1000, 500, 20, 0.3);

function entry(
  name: string,
  description: string,
  draw: () => Regression,
  method: () => Method<RegressionData>,
): Benchmark {
  return {
    name,
    description,
    targetMegabytes: Infinity,
    setup(): Workload {
      const data = draw();
      return workload(
        () => infer(data, method()),
        ({ effects }) => `${effects.length} effects`,
      );
    },
  };
}

async function firstCall(): Promise<Reading[]> {
  const data = tall();
  globalThis.gc?.();
  const value = await wallTime(() => infer(data, lasso({ lambda: 0.087, sigma: 1 })));
  return [{ label: "by the clock", value, unit: "ms" }];
}

export const benchmarks: Benchmark[] = [
  entry("cv-genes", `The cross-validated lasso, not carved, on ${GENES}`, genes, () => lasso({ lambda: "cv" })),
  entry(
    "cv-wide",
    "The same at 200 × 1000, sigma given",
    () => sparseRegression(200, 1000, 5, 0.5),
    () => lasso({ lambda: "cv", sigma: 1 }),
  ),
  entry(
    "cv-tall",
    "The same at 2000 × 60",
    () => sparseRegression(2000, 60, 10, 0.1),
    () => lasso({ lambda: "cv", sigma: 1 }),
  ),
  entry("carved-genes", `The cross-validated lasso, carved at 0.75, on ${GENES}`, genes, () =>
    lasso({ lambda: "cv", selectionShare: 0.75 }),
  ),
  entry("debiased-genes", `debiasedLasso with no options on ${GENES}`, genes, () => debiasedLasso()),
  entry("defaults", "The lasso with no options, 1000 × 500", tall, () => lasso()),
  entry(
    "wide",
    "The lasso given its signs, 200 × 5000, lambda and sigma given",
    () => sparseRegression(200, 5000, 10, 1),
    () => lasso({ lambda: 0.24, sigma: 1, conditioning: "signs" }),
  ),
  entry("forward", "Ten forward steps, 1000 × 500", tall, () => forwardStepwise({ steps: 10, sigma: 1 })),
  {
    name: "first-call",
    description: "The first analysis in a process, 1000 × 500, lambda and sigma given",
    measure: firstCall,
  },
];
