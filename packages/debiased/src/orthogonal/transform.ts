import { InputError } from "@selinf/core";
import {
  allocate,
  column,
  createMatrix,
  crossProduct,
  crossVector,
  type DenseMatrix,
  dot,
  selectColumns,
  withWorkspace,
} from "@selinf/numerics";
import { type Design, rememberFor, residualOf } from "@selinf/solvers";
import { ridgeScores } from "../common/ridge-scores.js";
import { scaleBy } from "../common/scores.js";

/** The direction q of a column, of Battey and Reid's (2022) equation (13) or (24), up to its scale. */
export type Directions = (j: number) => Float64Array;

function factored(
  x: DenseMatrix,
  delta: number,
  intercept: boolean,
  progress?: (fraction: number) => void,
): DenseMatrix {
  const scores = ridgeScores(x, delta, intercept, progress);
  if (scores) return scores;
  throw new InputError(
    "deltaTooSmall",
    `\`delta\` is ${delta}, which is lost in rounding beside these collinear or very large columns. Raise it, or set \`standardize\`.`,
    "delta",
  );
}

/** By Sherman and Morrison, leaving column j out of δI + XX' only rescales its direction, so one factor serves all. */
export function directionsOf(
  design: Design,
  delta: number,
  against?: readonly number[],
  progress?: (fraction: number) => void,
): Directions {
  const { x, intercept } = design;
  if (!against) {
    const all = rememberFor(design, `ridge scores ${delta}`, () =>
      withWorkspace((): DenseMatrix => {
        const scores = factored(x, delta, intercept, progress);
        return { ...scores, data: scores.data.slice() };
      }),
    );
    return (j) => column(all, j);
  }
  const chosen = selectColumns(x, against, allocate);
  const own = factored(chosen, delta, intercept, progress);
  return (j) =>
    against.includes(j)
      ? column(own, against.indexOf(j))
      : residualOf(own, column(x, j), crossVector(chosen, column(x, j)));
}

/** The direction scaled so that its product with its own column is 1. */
export function scoreOf({ x }: Design, directions: Directions, j: number): Float64Array {
  const direction = directions(j);
  return scaleBy(direction.slice(), 1 / dot(direction, column(x, j)));
}

/** How much of the other coefficients passes into one estimate. */
export interface Leakage {
  /** Σθ² and max |θ| over the other prepared columns. */
  readonly sumOfSquares: number;
  readonly max?: number;
  /** max |θ| in the user's units. */
  readonly userMax?: number;
}

/** Scores per matrix product. */
const BATCH = 64;
/** The closed form subtracts numbers near 1/h, so a result below this share of that has lost too many digits. */
const CANCELLED = 1e-4;

/** From every θ of the given columns, at one pass over X each. */
export function measuredLeakage(
  design: Design,
  directions: Directions,
  columns: readonly number[],
  progress: (fraction: number) => void,
): Leakage[] {
  const { n, p, x, scales } = design;
  const found: Leakage[] = [];
  while (found.length < columns.length) {
    progress(found.length / columns.length);
    const batch = columns.slice(found.length, found.length + BATCH);
    withWorkspace((): void => {
      const scores = createMatrix(n, batch.length, allocate);
      for (const [at, j] of batch.entries()) column(scores, at).set(scoreOf(design, directions, j));
      const products = crossProduct(x, scores, allocate);
      for (const [at, j] of batch.entries()) {
        const theta = column(products, at).fill(0, j, j + 1);
        let [max, userMax] = [0, 0];
        for (let k = 0; k < p; k++) {
          const size = Math.abs(theta[k]);
          if (size > max) max = size;
          if (size * scales[k] > userMax) userMax = size * scales[k];
        }
        found.push({ sumOfSquares: dot(theta, theta), max, userMax: userMax / scales[j] });
      }
    });
  }
  return found;
}

/** Σθ² = 1/h − 1 − δ‖score‖², with h = q'x_j, which needs no pass over X. It holds only against all columns. */
export function closedFormLeakage(design: Design, directions: Directions, delta: number, j: number): Leakage {
  const direction = directions(j);
  const h = dot(direction, column(design.x, j));
  const sumOfSquares = 1 / h - 1 - (delta * dot(direction, direction)) / (h * h);
  return {
    sumOfSquares:
      sumOfSquares * h > CANCELLED ? sumOfSquares : measuredLeakage(design, directions, [j], () => {})[0].sumOfSquares,
  };
}
