import {
  column,
  createMatrix,
  createRandom,
  crossProduct,
  crossVector,
  type DenseMatrix,
  multiplyVector,
  norm,
  symmetricEigen,
} from "@selinf/numerics";
import { Basis } from "../basis.js";

/** The relative gain, over one round of steps, at which the value has settled. */
const SETTLED = 1e-12;
const STEPS_PER_ROUND = 10;

/** The largest eigenvalue of X'X, from a growing Krylov space, which spares the cubic cost of finding them all. */
export function largestEigenvalue(x: DenseMatrix, report?: () => void): number {
  const krylov = new Basis(x.columns);
  const images: Float64Array[] = [];
  let next: Float64Array = createRandom(0).fillNormal(new Float64Array(x.columns));
  const grow = (): boolean => {
    report?.();
    const { rest } = krylov.split(next);
    const length = norm(rest);
    if (length <= SETTLED * norm(next) || krylov.rank === x.columns) return false;
    krylov.add(rest.map((value) => value / length));
    images.push(multiplyVector(x, column(krylov.matrix, krylov.rank - 1)));
    next = crossVector(x, images[images.length - 1]);
    return true;
  };
  for (let former = 0; ; ) {
    let steps = 0;
    while (steps < STEPS_PER_ROUND && grow()) steps++;
    const image = createMatrix(x.rows, images.length);
    for (const [j, values] of images.entries()) column(image, j).set(values);
    const [value = 0] = symmetricEigen(crossProduct(image)).values;
    if (steps < STEPS_PER_ROUND || value - former <= SETTLED * value) return value;
    former = value;
  }
}
