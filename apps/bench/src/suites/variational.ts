import { infer } from "@selinf/core";
import { type VariationalOptions, variationalIntervals } from "@selinf/variational";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { tenfold } from "../scaling.js";

function analysis(rows: number, columns: number, options: VariationalOptions = {}): Workload {
  const data = sparseRegression(rows, columns, 10, 1);
  const method = variationalIntervals({ lambda: 0.15, ...options });
  return workload(
    () => infer(data, method),
    ({ details }) => `${details.selected.length} selected`,
  );
}

export const benchmarks: Benchmark[] = [
  {
    name: "lasso",
    description: "1000 × 200, from rows to an interval for every column",
    targetMs: 20,
    setup: () => analysis(1000, 200),
  },
  { name: "mcp", description: "1000 × 200, MCP", setup: () => analysis(1000, 200, { penalty: "mcp" }) },
  {
    name: "bands",
    description: "1000 × 200, bands along the whole path",
    setup: () => analysis(1000, 200, { bands: true }),
  },
  {
    name: "scaling",
    description: "Ten signals, from 1000 × 200: order np",
    measure: async () => [
      ...(await tenfold("rows", 1000, 10, (n) => analysis(n, 200).run)),
      ...(await tenfold("columns", 200, 10, (p) => analysis(1000, p).run)),
    ],
  },
];
