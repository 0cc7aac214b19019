import { allocate, column, createMatrix, type DenseMatrix, findRoot, norm } from "@selinf/numerics";
import { scaleBy } from "../common/scores.js";

/** Differences below this many rounding errors of the largest eigenvalue are deflated. */
const DEFLATION = 8;

interface Rotation {
  /** The entry that was zeroed, and the one that took its weight. */
  readonly zeroed: number;
  readonly kept: number;
  readonly cosine: number;
  readonly sine: number;
}

/** Splits the indices into those that are eigenpairs already and the rest, whose eigenvalues are distinct. Changes z. */
function deflate(values: Float64Array, z: Float64Array): { settled: number[]; open: number[]; rotations: Rotation[] } {
  const tolerance = DEFLATION * Number.EPSILON * values[0];
  const length = norm(z);
  const settled: number[] = [];
  const open: number[] = [];
  const rotations: Rotation[] = [];
  for (let i = 0; i < z.length; i++) {
    const kept = open[open.length - 1];
    if (Math.abs(z[i]) * length <= tolerance) settled.push(i);
    else if (open.length > 0 && values[kept] - values[i] <= tolerance) {
      const joint = Math.hypot(z[kept], z[i]);
      rotations.push({ zeroed: i, kept, cosine: z[kept] / joint, sine: z[i] / joint });
      z[kept] = joint;
      settled.push(i);
    } else open.push(i);
  }
  return { settled, open, rotations };
}

/** t f(pole + t) for f(μ) = 1 − Σ z²/(e − μ). It is smooth at the pole, where it is positive. */
function secular(poles: Float64Array, squares: Float64Array, pole: number, t: number): number {
  const origin = poles[pole];
  let sum = 1;
  for (let i = 0; i < pole; i++) sum -= squares[i] / (poles[i] - origin - t);
  for (let i = pole + 1; i < poles.length; i++) sum -= squares[i] / (poles[i] - origin - t);
  return t * sum + squares[pole];
}

/** The root below a pole, as an offset from the nearer pole: the root itself would lose the eigenvector to rounding. */
function rootBelow(poles: Float64Array, squares: Float64Array, upper: number): { pole: number; offset: number } {
  const isLast = upper === poles.length - 1;
  const half = isLast ? 2 * squares.reduce((sum, value) => sum + value) : (poles[upper] - poles[upper + 1]) / 2;
  const [pole, end] = isLast || secular(poles, squares, upper, -half) < 0 ? [upper, -half] : [upper + 1, half];
  if (end > 0 && secular(poles, squares, pole, end) >= 0) return { pole, offset: end };
  return { pole, offset: findRoot((t) => secular(poles, squares, pole, t), Math.min(end, 0), Math.max(end, 0)) };
}

/** The `count` largest eigenpairs of diag(values) − zz', for descending values, in O(count × size). */
export function downdatedEigen(
  values: Float64Array,
  update: Float64Array,
  count: number,
): { values: number[]; vectors: DenseMatrix } {
  const z = update.slice();
  const { settled, open, rotations } = deflate(values, z);
  const poles = Float64Array.from(open, (i) => values[i]);
  const squares = Float64Array.from(open, (i) => z[i] * z[i]);
  const pairs: { value: number; index?: number; pole?: number; offset: number }[] = settled
    .slice(0, count)
    .map((index) => ({ value: values[index], index, offset: 0 }));
  for (let upper = 0; upper < Math.min(count, open.length); upper++) {
    const root = rootBelow(poles, squares, upper);
    pairs.push({ value: poles[root.pole] + root.offset, ...root });
  }
  pairs.sort((a, b) => b.value - a.value).length = count;
  const vectors = createMatrix(values.length, count, allocate);
  for (const [at, { index = 0, pole, offset }] of pairs.entries()) {
    const vector = column(vectors, at);
    if (pole === undefined) vector[index] = 1;
    else for (let i = 0; i < open.length; i++) vector[open[i]] = z[open[i]] / (poles[i] - poles[pole] - offset);
    scaleBy(vector, 1 / norm(vector));
    for (let r = rotations.length - 1; r >= 0; r--) {
      const { zeroed, kept, cosine, sine } = rotations[r];
      [vector[kept], vector[zeroed]] = [
        cosine * vector[kept] - sine * vector[zeroed],
        sine * vector[kept] + cosine * vector[zeroed],
      ];
    }
  }
  return { values: pairs.map(({ value }) => value), vectors };
}
