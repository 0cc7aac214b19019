import { column, type DenseMatrix } from "./matrix.js";
import { arenaOf } from "./workspace.js";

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
  const start = data.byteOffset;
  for (let j = 0; j < columns; j++) {
    arena?.kernels.normalize(start + 8 * j * rows, rows, center, scale, 0, 8);
    const moments = arena ? arena.heap : plainNormalize(column(matrix, j), center, scale);
    centers[j] = moments[0];
    spreads[j] = moments[1];
  }
  return { centers, spreads };
}
