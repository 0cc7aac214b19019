import { describe, expect, it } from "vitest";
import { expectClose } from "../../../../test/support/expect.js";
import {
  activeKernels,
  allocate,
  axpy,
  Cholesky,
  ColumnProducts,
  crossProduct,
  crossVector,
  dot,
  multiply,
  multiplyVector,
  QR,
  selectRows,
  squareEach,
  symmetricEigen,
  withKernels,
  withoutWorkspace,
  withPulse,
  withWorkspace,
} from "../../src/linear/index.js";
import { entries, filled, toPeer } from "./support.js";

const CLOSE = { absolute: 1e-10 };
const SHAPES = [
  [1, 1],
  [3, 2],
  [50, 7],
  [51, 13],
  [258, 9],
  [301, 131],
  [33001, 3],
  [3, 33001],
];

/** Symmetric, with a dominant diagonal. */
function wellConditioned(size) {
  const data = Float64Array.from({ length: size * size }, (_, at) => Math.cos((at % size) * Math.floor(at / size)));
  for (let j = 0; j < size; j++) data[j + j * size] = size;
  return { rows: size, columns: size, data };
}

describe.each([
  ["simd", allocate],
  ["simd", undefined],
  ["fused", allocate],
  ["plain", allocate],
])("%s kernels (%#)", (kind, allocator) => {
  const run = (task) => withKernels(kind, () => withWorkspace(task));

  it.each(SHAPES)("multiply a %i × %i matrix and a vector as ml-matrix does", (rows, columns) =>
    run(() => {
      expect(activeKernels()).toBe(kind === "plain" ? "plain" : "simd");
      const x = filled(rows, columns, 1, allocator);
      const v = filled(rows, 1, 2, allocator);
      const b = filled(columns, 1, 3);
      for (let j = 5; j < columns; j += 6) b.data[j] = 0;
      const stale = new Float64Array(columns).fill(9);
      expectClose(crossVector(x, v.data, stale), entries(toPeer(x).transpose().mmul(toPeer(v))), CLOSE);
      expectClose(multiplyVector(x, b.data), entries(toPeer(x).mmul(toPeer(b))), CLOSE);
      const w = filled(rows, 1, 4, allocator);
      expectClose(dot(v.data, w.data), toPeer(v).dot(toPeer(w)), CLOSE);
      const sum = entries(toPeer(v).mul(0.3).add(toPeer(w)));
      axpy(0.3, v.data, w.data);
      expectClose(w.data, sum, CLOSE);
    }),
  );

  it.each(SHAPES)("multiply some columns of a %i × %i matrix as ml-matrix does", (rows, columns) =>
    run(() => {
      const x = filled(rows, columns, 1, allocator);
      const v = filled(rows, 1, 2);
      const picks = Array.from({ length: columns }, (_, j) => columns - 1 - j).filter((j) => j % 200 !== 1);
      const b = filled(picks.length, 1, 3);
      const part = toPeer(x).subMatrixColumn(picks);
      const products = new ColumnProducts(x);
      const crossed = products.cross(picks, v.data, 0.5, new Float64Array(picks.length).fill(9));
      expectClose(crossed, entries(part.transpose().mmul(toPeer(v)).mul(0.5)), CLOSE);
      const own = products.cross(picks, columns - 1, 1, new Float64Array(picks.length));
      expectClose(own, entries(part.transpose().mmul(toPeer(x).getColumnVector(columns - 1))), CLOSE);
      const left = entries(toPeer(v).sub(part.mmul(toPeer(b))));
      expectClose(products.subtract(v.data, picks, b.data, v.data), left, CLOSE);
      const squares = entries(toPeer(x).pow(2));
      expectClose(squareEach(x.data), squares, CLOSE);
    }),
  );

  it.each([
    [1, 1, 1],
    [51, 13, 7],
    [258, 10, 133],
    [301, 131, 6],
    [20, 259, 2],
    [2000, 3, 1],
  ])("multiply matrices of %i rows and %i and %i columns as ml-matrix does", (rows, left, right) =>
    run(() => {
      const a = filled(rows, left, 1, allocator);
      const b = filled(rows, right, 2);
      const c = filled(left, right, 3, allocator);
      expectClose(crossProduct(a, b).data, entries(toPeer(a).transpose().mmul(toPeer(b))), CLOSE);
      expectClose(crossProduct(a).data, entries(toPeer(a).transpose().mmul(toPeer(a))), CLOSE);
      expectClose(multiply(a, c).data, entries(toPeer(a).mmul(toPeer(c))), CLOSE);
    }),
  );
});

it("refuses operands that do not fit", () => {
  expect(() => dot(new Float64Array(2), new Float64Array(3))).toThrow(RangeError);
  expect(() => crossProduct(filled(2, 2), filled(3, 2))).toThrow(RangeError);
});

it.each([
  ["a product", () => crossProduct(filled(1500, 500))],
  [
    "a Cholesky factor",
    (
      (matrix) => () =>
        Cholesky.of(matrix)
    )(wellConditioned(1000)),
  ],
  ["a QR factor", () => new QR(filled(900, 500))],
  [
    "an eigendecomposition",
    (
      (matrix) => () =>
        symmetricEigen(matrix)
    )(wellConditioned(400)),
  ],
])("can be stopped within %s", (_, task) => {
  const stop = () => {
    throw new Error("stopped");
  };
  expect(() => withPulse(stop, task)).toThrow("stopped");
  expect(task()).toBeDefined();
});

it("gives the same product when the pulse's listener uses the kernels too", () => {
  const x = filled(1500, 500);
  const undisturbed = crossProduct(x);
  let calls = 0;
  const product = withPulse(
    () => calls++ + crossProduct(filled(300, 130, 2)).data[0],
    () => crossProduct(x),
  );
  expect(calls).toBeGreaterThan(0);
  expect(product.data.every((value, i) => value === undisturbed.data[i])).toBe(true);
});

it("selects rows", () => {
  const matrix = { rows: 3, columns: 2, data: Float64Array.of(1, 2, 3, 4, 5, 6) };
  expect(Array.from(selectRows(matrix, [2, 0]).data)).toEqual([3, 1, 6, 4]);
});

describe("the workspace", () => {
  const ordinary = (array) => array.buffer.byteLength === array.byteLength;

  it("is used inside a scope only", () => {
    expect(ordinary(allocate(10))).toBe(true);
    withWorkspace(() => {
      expect(ordinary(allocate(10))).toBe(false);
      expect(withoutWorkspace(() => ordinary(allocate(10)))).toBe(true);
      expect(withoutWorkspace(() => withWorkspace(() => ordinary(allocate(10))))).toBe(false);
    });
  });

  it("zeroes and reuses what a closed scope held, also after an error", () =>
    withWorkspace(() => {
      const kept = allocate(5).fill(1);
      const offset = withWorkspace(() => allocate(7).fill(2).byteOffset);
      expect(() => withWorkspace(() => expect.fail(`${allocate(7).fill(3)}`))).toThrow();
      const again = allocate(7);
      expect(again.byteOffset).toBe(offset);
      expect([...kept, ...again]).toEqual([1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0]);
    }));

  it("keeps earlier arrays valid when it needs a larger memory", () =>
    withWorkspace(() => {
      const a = filled(60, 9, 1, allocate);
      allocate(a.data.buffer.byteLength / 8);
      const b = filled(60, 11, 2, allocate);
      expect(b.data.buffer).not.toBe(a.data.buffer);
      expectClose(crossProduct(a, b).data, entries(toPeer(filled(60, 9)).transpose().mmul(toPeer(b))), CLOSE);
    }));
});
