import { createRandom } from "@selinf/numerics";

/** Equicorrelated columns of unequal scale, and a response that follows the first three. */
export function regression(n, p, seed, correlation = 0.4) {
  const random = createRandom(seed);
  const x = Array.from({ length: n }, () => {
    const shared = Math.sqrt(correlation) * random.normal();
    return Array.from(
      { length: p },
      (_, j) => (1 + (j % 3)) * (shared + Math.sqrt(1 - correlation) * random.normal()) + j,
    );
  });
  return { x, y: Float64Array.from(x, (row) => row[0] - 0.5 * row[1] + 0.2 * row[2] + random.normal()), random };
}

export const sum = (values) => Array.from(values).reduce((total, value) => total + value, 0);
export const rowsOf = ({ rows, columns, data }) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => data[i + j * rows]));
export const predict = (x, b) => x.map((row) => sum(row.map((value, j) => value * b[j])));

/** The largest breach of the optimality conditions, computed from the rows themselves. */
export function optimalityGap(x, residual, b, penalties, ridge = 0) {
  const gaps = Array.from(b, (value, j) => {
    const score = sum(x.map((row, i) => row[j] * residual[i])) / x.length - ridge * value;
    return value === 0 ? Math.abs(score) - penalties[j] : Math.abs(score - penalties[j] * Math.sign(value));
  });
  return Math.max(...gaps);
}
