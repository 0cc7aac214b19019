import { column, type DenseMatrix } from "./matrix.js";
import { arenaOf, SCRATCH_LENGTH } from "./workspace.js";

/** What {@link normalizeColumns} found in each column. */
export interface ColumnMoments {
  /** The means, or zeros without centring. */
  readonly centers: Float64Array;
  /** The root mean squares about the centres, with divisor n. */
  readonly spreads: Float64Array;
}

/** The second pass corrects the mean's rounding error, which matters when the mean dwarfs the spread. */
function plainNormalize(x: Float64Array, center: boolean, scale: boolean): [mean: number, spread: number] {
  const count = x.length;
  let rough = 0;
  if (center) for (let i = 0; i < count; i++) rough += x[i];
  rough /= count;
  let first = 0;
  let second = 0;
  for (let i = 0; i < count; i++) {
    first += x[i] - rough;
    second += (x[i] - rough) * (x[i] - rough);
  }
  const correction = center ? first / count : 0;
  const spread = Math.sqrt(Math.max(second / count - correction * correction, 0));
  const factor = scale && spread > 0 ? 1 / spread : 1;
  for (let i = 0; i < count; i++) x[i] = (x[i] - rough - correction) * factor;
  return [rough + correction, spread];
}

/** In place, subtracts each column's mean if `center`, and divides it by its root mean square if `scale`. */
export function normalizeColumns(matrix: DenseMatrix, center: boolean, scale: boolean): ColumnMoments {
  const { rows, columns, data } = matrix;
  const centers = new Float64Array(columns);
  const spreads = new Float64Array(columns);
  const arena = arenaOf(data);
  if (!arena) {
    for (let j = 0; j < columns; j++) [centers[j], spreads[j]] = plainNormalize(column(matrix, j), center, scale);
    return { centers, spreads };
  }
  for (let first = 0; first < columns; first += SCRATCH_LENGTH / 2) {
    const count = Math.min(SCRATCH_LENGTH / 2, columns - first);
    arena.kernels.normalize(data.byteOffset + 8 * first * rows, rows, count, center, scale, 0);
    centers.set(arena.heap.subarray(0, count), first);
    spreads.set(arena.heap.subarray(count, 2 * count), first);
  }
  return { centers, spreads };
}
