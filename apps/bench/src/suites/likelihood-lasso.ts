import { infer } from "@selinf/core";
import { coxLasso, logisticLasso } from "@selinf/polyhedral";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { tenfold } from "../scaling.js";

function logistic(rows: number, columns: number): Workload {
  const { x, y } = sparseRegression(rows, columns, 10, 0.5);
  const data = { x, y: y.map((value) => Number(value > 0)) };
  return workload(
    () => infer(data, logisticLasso({ lambda: 0.05 })),
    ({ effects }) => `${effects.length} selected`,
  );
}

function cox(rows: number, columns: number): Workload {
  const { x, y } = sparseRegression(rows, columns, 10, 0.5);
  const data = { x, time: y.map(Math.exp), status: y.map((_, i) => Number(i % 4 > 0)) };
  return workload(
    () => infer(data, coxLasso({ lambda: 0.09 })),
    ({ effects }) => `${effects.length} selected`,
  );
}

export const benchmarks: Benchmark[] = [
  {
    name: "logistic",
    description: "1000 × 500, lambda given, from rows to intervals",
    setup: () => logistic(1000, 500),
  },
  { name: "cox", description: "1000 × 500, lambda given, from rows to intervals", setup: () => cox(1000, 500) },
  {
    name: "scaling",
    description: "The Cox lasso, from 1000 × 500: order np, and one sort",
    measure: async () => [
      ...(await tenfold("rows", 1000, 12, (n) => cox(n, 500).run)),
      ...(await tenfold("columns", 500, 10, (p) => cox(1000, p).run)),
    ],
  },
];
