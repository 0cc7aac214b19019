import { createRandom } from "@selinf/numerics";
import { dependentSets, prepareUsableDesign } from "@selinf/solvers";
import { expect, it } from "vitest";

function table(rows: number, columns: number, share?: number) {
  const random = createRandom(1);
  const draw = () => (share ? Number(random.uniform() < share) : random.normal());
  return Array.from({ length: rows }, () => Array.from({ length: columns }, draw));
}

function withFactor(x: number[][], columns: number[], period = 1) {
  for (const [i, row] of x.entries())
    for (const [level, j] of columns.entries()) row[j] = Number(Math.floor(i / period) % columns.length === level);
  return x;
}

const setsOf = (x: number[][], options = {}) => dependentSets(prepareUsableDesign({ x }, options));

it("finds every dependence of tall data, in any units, and passes over constants", () => {
  const x = withFactor(table(60, 12), [1, 5, 9]);
  for (const row of x) [row[2], row[7], row[11]] = [1e9 * (row[0] + row[10]), 4, 3 - row[3]];
  for (const standardize of [true, false])
    expect(setsOf(x, { standardize })).toEqual([
      [0, 2, 10],
      [1, 5, 9],
      [3, 11],
    ]);
});

it.each([[undefined], [0.1], [0.5]])(
  "finds scattered indicators among wide columns with a share %s of ones",
  (share) => {
    expect(setsOf(table(100, 400, share))).toEqual([]);
    const x = withFactor(table(100, 400, share), [3, 90, 200, 399]);
    for (const row of x) [row[90], row[300]] = [7 - 2 * row[90], row[3]];
    expect(setsOf(x)).toEqual([[3, 90, 200, 300, 399]]);
  },
);

it("finds a total beside its parts in wide data", () => {
  const x = table(40, 100);
  for (const row of x) row[33] = row[30] + row[31] + row[32];
  expect(setsOf(x)).toEqual([[30, 31, 32, 33]]);
});

it.each([[10], [200]])("needs two complete sets without an intercept, among %i columns", (columns) => {
  const x = withFactor(table(60, columns, 0.4), [0, 4, 8]);
  expect(setsOf(x, { intercept: false })).toEqual([]);
  expect(setsOf(withFactor(x, [1, 2, 9], 3), { intercept: false })).toEqual([[0, 1, 2, 4, 8, 9]]);
});

it("finds a long run of indicators, and a short scattered set, among many rare columns", () => {
  const run = Array.from({ length: 25 }, (_, at) => 100 + at);
  const x = withFactor(withFactor(table(200, 1500, 0.05), run), [7, 700, 900, 1400], 25);
  expect(setsOf(x)).toEqual([[7, 700, 900, 1400], run]);
});
