import { EigenvalueDecomposition, inverse, Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../../../test/support/expect.js";
import {
  allocate,
  Cholesky,
  column,
  createMatrix,
  crossProduct,
  leastSquares,
  multiply,
  QR,
  selectColumns,
  symmetricEigen,
  withKernels,
  withWorkspace,
} from "../../src/linear/index.js";
import { entries, filled, toPeer } from "./support.js";

const CLOSE = { absolute: 1e-10 };

function withDependentColumn(rows, columns, at) {
  const x = filled(rows, columns);
  column(x, at).set(column(x, 0).map((value, i) => value - 2 * column(x, 1)[i]));
  return x;
}

describe.each(["simd", "plain"])("with %s kernels", (kind) => {
  it.each([1, 5, 16, 17, 70])("Cholesky solves and inverts at size %i", (size) =>
    withKernels(kind, () => {
      const gram = crossProduct(filled(2 * size + 3, size));
      const b = filled(size, 1, 2);
      const factor = Cholesky.of(gram);
      expectClose(factor.solve(b.data), entries(solve(toPeer(gram), toPeer(b))), CLOSE);
      expectClose(factor.inverse().data, entries(inverse(toPeer(gram))), CLOSE);
      expectClose(crossProduct(factor.upper()).data, gram.data, CLOSE);
      const values = new EigenvalueDecomposition(toPeer(gram)).realEigenvalues;
      expectClose(
        factor.logDeterminant(),
        values.reduce((total, value) => total + Math.log(value), 0),
        CLOSE,
      );
    }),
  );

  it.each([
    [1, 1],
    [2, 2],
    [9, 20],
    [70, 90],
    [70, 12],
  ])("finds the eigensystem at size %i from %i rows", (size, rows) =>
    withKernels(kind, () => {
      const gram = crossProduct(filled(rows, size));
      const { values, vectors } = symmetricEigen(gram);
      expectClose(
        values,
        new EigenvalueDecomposition(toPeer(gram)).realEigenvalues.sort((a, b) => b - a),
        CLOSE,
      );
      const v = toPeer(vectors);
      expectClose(gram.data, entries(v.mmul(Matrix.diag(Array.from(values))).mmul(v.transpose())), CLOSE);
      expectClose(crossProduct(vectors).data, entries(Matrix.eye(size)), CLOSE);
    }),
  );

  it("QR fits least squares and passes over a dependent column", () =>
    withKernels(kind, () => {
      const x = withDependentColumn(80, 6, 3);
      const y = filled(80, 1, 5);
      const kept = selectColumns(x, [0, 1, 2, 4, 5]);
      const expected = solve(toPeer(kept), toPeer(y));
      const fit = leastSquares(x, y.data);
      expect(fit.rank).toBe(5);
      expectClose(fit.coefficients, entries(expected).toSpliced(3, 0, 0), CLOSE);
      expectClose(fit.residual, entries(toPeer(y).sub(toPeer(kept).mmul(expected))), CLOSE);
      const qr = new QR(x);
      expectClose(multiply(qr.basis(), qr.upper()).data, kept.data, CLOSE);
      expect(new QR(filled(4, 9)).rank).toBe(4);
    }));
});

it.each(["simd", "plain"])("Cholesky in the workspace solves as ml-matrix does while columns come and go: %s", (kind) =>
  withKernels(kind, () =>
    withWorkspace(() => {
      const x = filled(60, 30);
      const gram = toPeer(x).transpose().mmul(toPeer(x));
      const factor = new Cholesky(1, allocate);
      const held = [];
      for (let j = 0; j < 30; j++) {
        factor.append(
          held.map((i) => gram.get(i, j)),
          gram.get(j, j),
        );
        held.push(j);
        if (j % 3 === 2) {
          const position = (j * 7) % held.length;
          factor.remove(position);
          held.splice(position, 1);
        }
        const b = filled(held.length, 1, j);
        const expected = entries(solve(gram.selection(held, held), toPeer(b)));
        expectClose(factor.solve(b.data), expected, CLOSE);
        expectClose(factor.solveUpper(factor.solveLower(b.data)), expected, CLOSE);
        expectClose(new Cholesky(1, allocate).assign(factor).solve(b.data), expected, CLOSE);
      }
    }),
  ),
);

it("Cholesky follows added and removed columns", () => {
  const x = filled(40, 15);
  const gram = crossProduct(x);
  const factor = new Cholesky(2);
  const held = [];
  for (let j = 0; j < 15; j++) {
    expect(
      factor.append(
        held.map((i) => column(gram, j)[i]),
        column(gram, j)[j],
      ),
    ).toBe(true);
    held.push(j);
    if (j % 4 === 3) {
      const position = (j * 5) % held.length;
      factor.remove(position);
      held.splice(position, 1);
    }
    expectClose(crossProduct(factor.clone().upper()).data, crossProduct(selectColumns(x, held)).data, CLOSE);
  }
  expect(
    factor.append(
      held.map((i) => column(gram, 14)[i]),
      column(gram, 14)[14],
    ),
  ).toBe(false);
});

it("Cholesky reveals the rank", () => {
  const x = withDependentColumn(90, 40, 18);
  expect(Cholesky.of(crossProduct(x))).toBeUndefined();
  const { factor, kept } = Cholesky.ofIndependent(crossProduct(x));
  expect(kept).toEqual([...Array(40).keys()].toSpliced(18, 1));
  expectClose(crossProduct(factor.upper()).data, crossProduct(selectColumns(x, kept)).data, CLOSE);
});

it("finds the eigenvalues of zero and diagonal matrices", () => {
  expectClose(symmetricEigen(createMatrix(3, 3)).values, [0, 0, 0], CLOSE);
  expectClose(symmetricEigen({ rows: 2, columns: 2, data: Float64Array.of(-1, 0, 0, 4) }).values, [4, -1], CLOSE);
});
