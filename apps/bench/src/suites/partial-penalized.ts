import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { type PartialPenalizedOptions, partialPenalizedTest } from "@selinf/partial-penalized";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { tenfold } from "../scaling.js";

/** The design of Shi, Song, Chen and Li (2019). */
function analysis(rows: number, columns: number, options: PartialPenalizedOptions = {}): Workload {
  const random = createRandom(1);
  const x = gaussianDesign(random, { rows, columns, correlation: 0.5 });
  const { y, mean } = linearResponse(random, x, [2, -2]);
  const data = {
    x,
    y: options.family === "binomial" ? mean.map((eta) => Number(random.uniform() < 1 / (1 + Math.exp(-eta)))) : y,
  };
  const method = partialPenalizedTest({ hypothesis: "x1 = -2", ...options });
  return workload(
    () => infer(data, method),
    ({ details }) => `${details.full.support.length} other selected`,
  );
}

const CAPPED = { maxSupport: 20, lambdaLasso: 0.1 };

export const benchmarks: Benchmark[] = [
  {
    name: "linear",
    description: "100 × 200, one test with the cross-validated start",
    targetMs: 100,
    setup: () => analysis(100, 200),
  },
  {
    name: "admm",
    description: "100 × 200, one linear test by ADMM",
    setup: () => analysis(100, 200, { algorithm: "admm" }),
  },
  {
    name: "logistic",
    description: "300 × 200, one test with the cross-validated start",
    setup: () => analysis(300, 200, { family: "binomial" }),
  },
  {
    name: "scaling",
    description: "A linear test with a given start and at most 20 other columns, from 1000 × 500: order np",
    measure: async () => [
      ...(await tenfold("rows", 1000, 10, (n) => analysis(n, 500, CAPPED).run)),
      ...(await tenfold("columns", 500, 10, (p) => analysis(1000, p, CAPPED).run)),
    ],
  },
];
