import { infer } from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import { lasso } from "@selinf/polyhedral";
import { prepareDesign, prepareResponse, residualWarnings } from "@selinf/solvers";
import type { Benchmark, Reading } from "../benchmark.js";
import { type Regression, sparseRegression } from "../regression-data.js";
import { tenfold } from "../scaling.js";
import { cpuTime } from "../timing.js";

function clustered(data: Regression, count: number): () => unknown {
  const clusters = data.y.map((_, i) => i % count);
  return () => infer({ ...data, clusters }, lasso());
}

async function againstPlain(): Promise<Reading[]> {
  const data = sparseRegression(1000, 500, 20, 0.3);
  const plain = await cpuTime(() => infer(data, lasso()));
  const { selected } = infer(data, lasso()).details;
  const y = Float64Array.from(data.y);
  const design = prepareDesign(data);
  const response = prepareResponse(design, { y });
  const checks = await cpuTime(() => withWorkspace(() => residualWarnings(design, response, y, selected)));
  return [
    { label: "no options", value: plain, unit: "ms" },
    { label: "added by the checks of the residuals", value: (100 * checks) / (plain - checks), unit: "%", atMost: 10 },
    {
      label: "robust",
      value: (await cpuTime(() => infer(data, lasso({ robust: true })))) / plain,
      unit: "times",
      atMost: 3,
    },
    { label: "50 clusters", value: (await cpuTime(clustered(data, 50))) / plain, unit: "times", atMost: 3 },
  ];
}

export const benchmarks: Benchmark[] = [
  { name: "lasso", description: "1000 × 500, against the lasso with no options", measure: againstPlain },
  {
    name: "scaling",
    description: "100 columns and ten signals, from 2,000 rows: order n",
    async measure(): Promise<Reading[]> {
      const draw = (n: number): Regression => sparseRegression(n, 100, 10, 0.3);
      const robust = (data: Regression) => (): unknown => infer(data, lasso({ robust: true }));
      return [
        ...(await tenfold("robust", 2000, 10, (n) => robust(draw(n)))),
        ...(await tenfold("clusters of 20", 2000, 10, (n) => clustered(draw(n), n / 20))),
        ...(await tenfold("6 huge clusters", 2000, 10, (n) => clustered(draw(n), 6))),
      ];
    },
  },
];
