import { infer } from "@selinf/core";
import { debiasedGlm, debiasedLasso } from "@selinf/debiased";
import { logisticLasso, poissonLasso } from "@selinf/polyhedral";
import type { Benchmark, Reading } from "../benchmark.js";
import { sparseRegression } from "../regression-data.js";
import { cpuTime } from "../timing.js";

export const benchmarks: Benchmark[] = [
  {
    name: "poisson-lasso",
    description: "1000 × 500 with ten signals, against the logistic lasso, both with their defaults",
    async measure(): Promise<Reading[]> {
      const { x, y } = sparseRegression(1000, 500, 10, 0.4);
      const counts = y.map((value) => Math.floor(Math.exp(0.5 + value / 2)));
      const binary = y.map((value) => Number(value > 0));
      const poisson = await cpuTime(() => infer({ x, y: counts }, poissonLasso()));
      const logistic = await cpuTime(() => infer({ x, y: binary }, logisticLasso()));
      return [{ label: "poissonLasso over logisticLasso", value: poisson / logistic, unit: "times", atMost: 2 }];
    },
  },
  {
    name: "debiased-glm",
    description: "All columns at 300 × 400, against the debiased lasso",
    async measure(): Promise<Reading[]> {
      const { x, y } = sparseRegression(300, 400, 4, 0.7);
      const binary = y.map((value) => Number(value > 0));
      const logistic = await cpuTime(() => infer({ x, y: binary }, debiasedGlm()));
      const linear = await cpuTime(() => infer({ x, y }, debiasedLasso()));
      return [{ label: "debiasedGlm over debiasedLasso", value: logistic / linear, unit: "times", atMost: 5 }];
    },
  },
];
