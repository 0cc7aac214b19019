import { infer } from "@selinf/core";
import { shrinkMeans, shrinkTable } from "@selinf/empirical-bayes";
import { createRandom } from "@selinf/numerics";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { tenfold } from "../scaling.js";

/** Means equal to their variances, which are uniform on (0.1, 1). */
function means(n: number): Workload {
  const random = createRandom(1);
  const standardErrors = Float64Array.from({ length: n }, () => Math.sqrt(0.1 + 0.9 * random.uniform()));
  const estimates = standardErrors.map((error) => error * (error + random.normal()));
  return workload(() => infer({ estimates, standardErrors }, shrinkMeans()));
}

/** Half of the rows have 25 observations per cell and a larger effect; a fifth of the cells are empty. */
function table(rows: number, columns: number): Workload {
  const random = createRandom(1);
  const [byRow, byColumn] = [rows, columns].map((length) => Array.from({ length }, () => 0.26 * random.normal()));
  const cells = Array.from({ length: rows * columns }, (_, at) => at).filter(() => random.uniform() > 0.2);
  const [row, column] = [cells.map((at) => at % rows), cells.map((at) => Math.floor(at / rows))];
  const counts = row.map((i) => (i % 2 ? 25 : 1));
  const values = row.map(
    (i, k) => (i % 2 ? 1 : byRow[i]) + byColumn[column[k]] + (5 * random.normal()) / Math.sqrt(counts[k]),
  );
  return workload(() => infer({ values, row, column, counts }, shrinkTable({ sigma: 5 })));
}

export const benchmarks: Benchmark[] = [
  {
    name: "million",
    description: "Group-linear estimates of a million means, as a whole result",
    targetMs: 500,
    setup: () => means(1_000_000),
  },
  {
    name: "two-way",
    description: "Two-way SURE on 180 × 180 cells, a fifth of them empty",
    targetMs: 1000,
    setup: () => table(180, 180),
  },
  {
    name: "scaling",
    description: "Group-linear: order n. Two-way SURE with 30 columns: order r",
    measure: async () => [
      ...(await tenfold("rows", 200, 10, (rows) => table(rows, 30).run)),
      ...(await tenfold("means", 100_000, 10, (n) => means(n).run)),
    ],
  },
];
