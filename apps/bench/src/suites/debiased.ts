import { infer, type Method, type RegressionData } from "@selinf/core";
import {
  debiasedCox,
  debiasedLasso,
  doublyDebiased,
  falseNegativeControl,
  moce,
  orthogonalTransform,
  projectionDirection,
} from "@selinf/debiased";
import { allocate, createRandom, withWorkspace } from "@selinf/numerics";
import { coxLikelihood, fitPenalized, prepareDesign } from "@selinf/solvers";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { ClimeRow } from "../../../../packages/debiased/src/cox/clime.js";
import { curvatureOf } from "../../../../packages/debiased/src/cox/curvature.js";
import { type Benchmark, type Workload, workload } from "../benchmark.js";
import { confounded, type Regression } from "../regression-data.js";
import { tenfold } from "../scaling.js";

function toeplitz(rows: number, columns: number, correlation: number): Regression {
  const random = createRandom(1);
  const x = gaussianDesign(random, { rows, columns, correlation });
  return { x, y: linearResponse(random, x, [1, 1, 1, 1, 1]).y };
}

function analysis(data: Regression, method: Method<RegressionData>): Workload {
  return workload(
    () => infer(data, method),
    ({ summary }) => summary?.join("; ") ?? "",
  );
}

function survival(): { x: number[][]; time: Float64Array; status: Float64Array } {
  const random = createRandom(1);
  const x = gaussianDesign(random, { rows: 1000, columns: 300 });
  const failures = Float64Array.from(
    linearResponse(random, x, Array(6).fill(1)).mean,
    (eta) => -Math.log(random.uniform()) / Math.exp(eta),
  );
  return { x, time: failures.map((time) => Math.min(time, 2.5)), status: failures.map((time) => Number(time < 2.5)) };
}

function clime(): Workload {
  const data = survival();
  const design = prepareDesign(data);
  const { point } = fitPenalized(
    { x: design.x, likelihood: coxLikelihood(data), intercept: false },
    new Float64Array(300).fill(0.034),
  );
  const run = (): number =>
    withWorkspace((): number => {
      const { matrix } = curvatureOf(design, point, 1000, { scaled: false }, 300);
      let entries = 0;
      for (let j = 0; j < 300; j++)
        entries += new ClimeRow(matrix, j, allocate).descend(0.1)?.support.length ?? Number.NaN;
      return entries;
    });
  return workload(run, (entries) => `${entries} nonzero entries`);
}

const GIVEN = { nodewise: { lambda: 0.2 } };
const THEORY = Math.sqrt(Math.log(1000) / 300);

export const benchmarks: Benchmark[] = [
  {
    name: "lasso-defaults",
    description: "debiasedLasso, 100 × 500, Toeplitz 0.9, no options",
    targetMs: 800,
    setup: () => analysis(toeplitz(100, 500, 0.9), debiasedLasso()),
  },
  {
    name: "lasso-wide",
    description: "debiasedLasso, 71 × 4,088 with five hidden factors, nodewise lambda 0.05",
    targetMs: 5000,
    targetMegabytes: 400,
    setup: () => analysis(confounded(71, 4088, 5), debiasedLasso({ nodewise: { lambda: 0.05 } })),
  },
  {
    name: "lasso-cached",
    description: "debiasedLasso, 50 × 100,000, ten coefficients, nodewise lambda given, with no Gram matrix",
    targetMegabytes: 400,
    setup: () =>
      analysis(toeplitz(50, 100_000, 0.5), debiasedLasso({ ...GIVEN, columns: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] })),
  },
  {
    name: "moce",
    description: "moce, 300 × 600, lambda given",
    targetMs: 150,
    setup: () => analysis(toeplitz(300, 600, 0.5), moce({ initial: { lambda: 0.15 } })),
  },
  {
    name: "projection",
    description: "projectionDirection, 100 × 500, Toeplitz 0.9, no options",
    setup: () => analysis(toeplitz(100, 500, 0.9), projectionDirection()),
  },
  {
    name: "doubly-cv",
    description: "doublyDebiased, 300 × 1000, two coefficients, cross-validated",
    targetMs: 1500,
    setup: () => analysis(confounded(300, 1000, 3), doublyDebiased({ columns: [0, 1] })),
  },
  {
    name: "doubly-all",
    description: "doublyDebiased, 300 × 1000, all coefficients, penalties given",
    targetMs: 20_000,
    setup: () =>
      analysis(confounded(300, 1000, 3), doublyDebiased({ lambda: THEORY, lambdaNodewise: (2 / 3) * THEORY })),
  },
  {
    name: "orthogonal",
    description: "orthogonalTransform, 71 × 4,088, no options",
    setup: () => analysis(confounded(71, 4088, 5), orthogonalTransform()),
  },
  {
    name: "false-negatives",
    description: "falseNegativeControl, 150 × 200, no options",
    setup: () => analysis(toeplitz(150, 200, 0.5), falseNegativeControl()),
  },
  {
    name: "clime",
    description: "All 300 rows of CLIME at gamma 0.1, from the Cox fit to 1000 subjects, V included",
    targetMs: 100,
    setup: clime,
  },
  {
    name: "cox",
    description: "debiasedCox, 1000 × 300, no options",
    setup(): Workload {
      const data = survival();
      return workload(
        () => infer(data, debiasedCox()),
        ({ summary }) => summary?.[0] ?? "",
      );
    },
  },
  {
    name: "scaling",
    description:
      "debiasedLasso at a given nodewise lambda, linear in the rows and quadratic in the columns; moce, linear in the columns",
    measure: async () => [
      ...(await tenfold(
        "debiasedLasso, rows",
        200,
        10,
        (rows) => analysis(toeplitz(rows, 200, 0.5), debiasedLasso(GIVEN)).run,
      )),
      ...(await tenfold(
        "moce, columns",
        500,
        10,
        (columns) => analysis(toeplitz(100, columns, 0.5), moce({ initial: { lambda: 0.5 }, eta: 0 })).run,
      )),
      ...(await tenfold(
        "debiasedLasso, columns",
        300,
        100,
        (columns) => analysis(toeplitz(100, columns, 0.5), debiasedLasso(GIVEN)).run,
      )),
    ],
  },
];
