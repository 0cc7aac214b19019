import { infer } from "@selinf/core";
import { type SqrtLassoOptions, sqrtLasso } from "@selinf/sqrt-lasso";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { tenfold } from "../scaling.js";

function analysis(rows: number, columns: number, options?: SqrtLassoOptions): Workload {
  const data = sparseRegression(rows, columns, 20, 0.3);
  return workload(
    () => infer(data, sqrtLasso(options)),
    ({ effects }) => `${effects.length} selected`,
  );
}

const GIVEN = { lambda: 0.12 };

export const benchmarks: Benchmark[] = [
  {
    name: "rule",
    description: "1000 × 2000, no options: lambda from 1000 draws",
    targetMs: 1000,
    setup: () => analysis(1000, 2000),
  },
  {
    name: "exact-sets",
    description: "1000 × 2000, lambda given, with the exact confidence sets",
    setup: () => analysis(1000, 2000, { ...GIVEN, intervalType: "exact" }),
  },
  {
    name: "scaling",
    description: "Lambda given, from 1000 × 500: order np",
    measure: async () => [
      ...(await tenfold("rows", 1000, 10, (n) => analysis(n, 500, GIVEN).run)),
      ...(await tenfold("columns", 500, 10, (p) => analysis(1000, p, GIVEN).run)),
    ],
  },
];
