import { column, crossVector, withKernels, withWorkspace } from "@selinf/numerics";
import { nodewiseGram, prepareDesign, SparseLasso, scatter, solveLasso, solveNonnegative } from "@selinf/solvers";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { optimalityGap, predict, regression, rowsOf, sum } from "./support.js";

function problem(n, p, seed) {
  const { x, y } = regression(n, p, seed);
  const design = prepareDesign({ x });
  return { design, rows: rowsOf(design.x), y, gram: design.gram, linear: crossVector(design.x, y).map((u) => u / n) };
}

const residualOf = (rows, y, b) => predict(rows, b).map((fitted, i) => y[i] - fitted);
const scoresOf = (rows, residual) =>
  rows[0].map((_, j) => sum(rows.map((row, i) => row[j] * residual[i])) / rows.length);

describe.each([
  [40, 8],
  [20, 60],
])("SparseLasso with %d rows and %d columns", (n, p) => {
  it.each([0, 0.3])("is optimal down a grid and back up, with a ridge of %d", (ridge) =>
    withWorkspace(() => {
      const { rows, y, gram, linear } = problem(n, p, 1);
      const solver = new SparseLasso({ gram, linear, ridge });
      for (const lambda of [99, 0.5, 0.1, 0.01, 0.3]) {
        const { support, values } = solver.solve(lambda);
        const [b, penalties] = [scatter(support, values, p), new Float64Array(p).fill(lambda)];
        expect(values).not.toContain(0);
        expect(optimalityGap(rows, residualOf(rows, y, b), b, penalties, ridge)).toBeLessThan(1e-11);
        expectClose(b, solveLasso({ gram, linear, ridge }, penalties).coefficients, { absolute: 1e-10 });
      }
    }),
  );

  it.each([undefined, { support: [0, 5], values: [-3, 2] }])("fits a column by the others, starting from %j", (start) =>
    withWorkspace(() => {
      const { design, rows, gram } = problem(n, p, 2);
      const solver = new SparseLasso({ gram, linear: gram.column(2), excluded: [2] }, start);
      for (const lambda of [0.05, 99]) {
        const { support, values } = solver.solve(lambda);
        const b = scatter(support, values, p);
        const residual = residualOf(rows, column(design.x, 2), b);
        expect(support).not.toContain(2);
        expect(optimalityGap(rows, residual, b, new Array(p).fill(lambda).with(2, Infinity))).toBeLessThan(1e-11);
        const largest = Math.max(...scoresOf(rows, residual).with(2, 0).map(Math.abs));
        expectClose(solver.largestCorrelation(), largest, { absolute: 1e-11 });
      }
    }),
  );
});

it.each(["simd", "plain"])("fits columns of short, wide data through a screen, on the %s kernels", (kind) =>
  withKernels(kind, () =>
    withWorkspace(() => {
      const { x } = regression(15, 400, 3);
      for (const row of x) for (let j = 0; j < 400; j++) row[j] *= 1 + (j % 7);
      const design = prepareDesign({ x }, { standardize: false });
      const [rows, gram] = [rowsOf(design.x), nodewiseGram(design, 1600)];
      expect(gram).toHaveProperty("screen");
      // The fits take turns, since they share the screen.
      const solvers = [0, 123, 399].map((node) => [node, new SparseLasso({ gram, node })]);
      for (const lambda of [999, 3, 0.5, 1e-3, 1e-7, 1]) {
        for (const [node, solver, { support, values }] of solvers.map((each) => [...each, each[1].solve(lambda)])) {
          const b = scatter(support, values, 400);
          const y = column(design.x, node);
          const residual = residualOf(rows, y, b);
          expect(optimalityGap(rows, residual, b, new Array(400).fill(lambda).with(node, Infinity))).toBeLessThan(
            1e-10,
          );
          const largest = Math.max(...scoresOf(rows, residual).with(node, 0).map(Math.abs));
          expectClose(solver.largestCorrelation(), largest, { absolute: 1e-10 });
          expectClose(solver.explained(), sum(predict(rows, b).map((fitted, i) => fitted * y[i])) / 15, {
            absolute: 1e-10,
          });
        }
      }
    }),
  ),
);

it.each([1, 2, 3, 4, 5])(
  "solveNonnegative is the best nonnegative least-squares fit of any subset: seed %d",
  (seed) => {
    const { rows, y, gram, linear } = problem(12, 6, seed);
    const all = [0, 1, 2, 3, 4, 5];
    const fits = Array.from({ length: 63 }, (_, mask) => {
      const subset = all.filter((j) => ((mask + 1) >> j) & 1);
      const values = solve(new Matrix(rows).subMatrixColumn(subset), Matrix.columnVector(Array.from(y))).getColumn(0);
      return scatter(subset, values, 6);
    });
    const loss = (b) => sum(residualOf(rows, y, b).map((value) => value ** 2));
    const best = fits
      .filter((b) => b.every((value) => value >= 0))
      .reduce((least, b) => (loss(b) < loss(least) ? b : least), new Float64Array(6));
    expectClose(solveNonnegative({ gram, linear }), best, { absolute: 1e-10 });
  },
);
