import { allocate, column, createMatrix, crossProduct, type DenseMatrix, norm, type Random } from "@selinf/numerics";
import { eachNoiseBatch } from "@selinf/solvers";
import { scaleBy } from "./scores.js";

/** `count` vectors of `rows` entries, each scaled to unit length, as columns. */
export function unitColumns(rows: number, count: number, vectorAt: (at: number) => Float64Array): DenseMatrix {
  const out = createMatrix(rows, count, allocate);
  for (let at = 0; at < count; at++) {
    const own = column(out, at);
    own.set(vectorAt(at));
    scaleBy(own, 1 / norm(own));
  }
  return out;
}

/**
 * Streams V'e for standard normal e: the z-scores under the global null, if V holds the unit scores. Drawing in n
 * dimensions spares factoring their singular covariance. `visit` may overwrite its argument, and must not keep it.
 * The entries of e are dealt to the rows in `order`, if it is given.
 */
export function eachNullDraw(
  directions: DenseMatrix,
  draws: number,
  context: { random: Random; progress(fraction: number): void },
  visit: (z: Float64Array) => void,
  order?: readonly number[],
): void {
  eachNoiseBatch(order ?? directions.rows, draws, context, (noise): void => {
    const z = crossProduct(directions, noise, allocate);
    for (let d = 0; d < z.columns; d++) visit(column(z, d));
  });
}
