import { infer } from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import { type LassoOptions, lasso } from "@selinf/polyhedral";
import { geometricGrid, prepareDesign, prepareResponse, solveLassoPath } from "@selinf/solvers";
import { type Benchmark, type Reading, type Workload, workload } from "../benchmark.js";
import { diabetesData, type Regression, sparseRegression } from "../regression-data.js";
import { tenfold } from "../scaling.js";
import { cpuTime } from "../timing.js";

const TALL: LassoOptions = { lambda: 0.087, sigma: 1 };
const WIDE: LassoOptions = { lambda: 0.25, sigma: 1 };
const tall = (): Regression => sparseRegression(1000, 500, 20, 0.3);
const wide = (): Regression => sparseRegression(200, 5000, 10, 1);

function analysis(data: Regression, options: LassoOptions): Workload {
  return workload(
    () => infer(data, lasso(options)),
    ({ effects }) => `${effects.length} selected`,
  );
}

async function modelAgainstSigns(data: Regression, options: LassoOptions): Promise<Reading[]> {
  const signs = await cpuTime(analysis(data, { ...options, conditioning: "signs" }).run);
  const model = await cpuTime(analysis(data, options).run);
  return [
    { label: "given the model", value: model, unit: "ms" },
    { label: "against signs", value: model / signs, unit: "times", atMost: 3 },
  ];
}

function path(data: Regression): Workload {
  const y = Float64Array.from(data.y);
  const run = (): number =>
    withWorkspace((): number => {
      const design = prepareDesign(data);
      const { linear } = prepareResponse(design, { y });
      const largest = linear.reduce((top, value) => Math.max(top, Math.abs(value)), 0);
      return solveLassoPath({ gram: design.gram, linear }, geometricGrid(largest, largest / 100, 100))[99].active
        .length;
    });
  return workload(run, (count) => `${count} in the last fit`);
}

export const benchmarks: Benchmark[] = [
  {
    name: "tall-signs",
    description: "1000 × 500, lambda and sigma given, given signs, from rows to intervals",
    targetMs: 10,
    setup: () => analysis(tall(), { ...TALL, conditioning: "signs" }),
  },
  {
    name: "wide-signs",
    description: "200 × 5000, lambda and sigma given, given signs, from rows to intervals",
    targetMs: 10,
    setup: () => analysis(wide(), { ...WIDE, conditioning: "signs" }),
  },
  {
    name: "tall-model",
    description: "1000 × 500, given the model alone",
    measure: () => modelAgainstSigns(tall(), TALL),
  },
  {
    name: "wide-model",
    description: "200 × 5000, given the model alone",
    measure: () => modelAgainstSigns(wide(), WIDE),
  },
  { name: "defaults", description: "1000 × 500, no options", targetMs: 80, setup: () => analysis(tall(), {}) },
  {
    name: "many-rows",
    description: "100,000 × 200 (160 MB), lambda and sigma given",
    targetMegabytes: 480,
    setup: () => analysis(sparseRegression(100_000, 200, 20, 0.03), { lambda: 0.0085, sigma: 1 }),
  },
  {
    name: "many-columns",
    description: "500 × 50,000 (200 MB), lambda and sigma given",
    targetMegabytes: 600,
    setup: () => analysis(sparseRegression(500, 50_000, 20, 0.6), { lambda: 0.2, sigma: 1 }),
  },
  {
    name: "path",
    description: "200 × 5000, exact fits at 100 lambdas down to 1% of the largest, no inference",
    setup: () => path(wide()),
  },
  {
    name: "cv-diabetes",
    description: "Diabetes, 10 folds and 20 lambdas, given the model and the winning lambda",
    targetMs: 500,
    setup: () => analysis(diabetesData(), { lambda: "cv" }),
  },
  {
    name: "scaling",
    description: "Ten signals, lambda and sigma given, from 1000 × 500: order np",
    measure: async () => [
      ...(await tenfold("rows", 1000, 10, (n) => analysis(sparseRegression(n, 500, 10, 1), WIDE).run)),
      ...(await tenfold("columns", 500, 10, (p) => analysis(sparseRegression(1000, p, 10, 1), WIDE).run)),
    ],
  },
];
