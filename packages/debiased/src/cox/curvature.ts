import { type Context, InputError } from "@selinf/core";
import { allocate, column, type DenseMatrix, dot, selectColumns, selectRows } from "@selinf/numerics";
import {
  type CoxPoint,
  cachedGram,
  crossValidate,
  type Design,
  denseGram,
  type Gram,
  geometricGrid,
  gramFor,
  MAX_GRAM_ENTRIES,
  makeFolds,
  pastTheBest,
} from "@selinf/solvers";
import { range } from "../common/range.js";
import { scaleBy, sparseResidual } from "../common/scores.js";
import { evenlySpaced } from "../nodewise/fit-nodes.js";
import { ClimeRow } from "./clime.js";
import type { DebiasedCoxOptions } from "./options.js";

/** V_ab/(w_a w_b), where w is √diag V if V is scaled, and 1 if not. */
export interface Curvature {
  readonly matrix: Gram;
  /** 1/w; 0 for a column that does not vary within risk sets, or is held at the lasso's value. */
  readonly factors: Float64Array;
  /** For the Schoenfeld form: a row per event, with `matrix` as the mean of their outer products. */
  readonly residuals?: DenseMatrix;
}

/** A column whose V_jj is below this share of its mean square does not vary within risk sets. */
const FLAT = 1e-13;
/** About this many products with V go into one row of CLIME. */
const PASSES_PER_ROW = 20;

/** Yu, Bradic and Samworth (2018), equation (5). It is divided by the n subjects, not by the events as in their tables. */
export function curvatureOf(
  design: Design,
  point: CoxPoint,
  n: number,
  { matrix: kind, scaled }: DebiasedCoxOptions,
  rows: number,
  held: readonly number[] = [],
): Curvature {
  const { p, x } = design;
  const factorsOf = (diagonal: (j: number) => number): Float64Array =>
    design.gram.diagonal.map((size, j) =>
      diagonal(j) > FLAT * size && !held.includes(j) ? (scaled ? 1 / Math.sqrt(diagonal(j)) : 1) : 0,
    );
  if (kind === "information") {
    if (p * p > MAX_GRAM_ENTRIES)
      throw new InputError(
        "tooLarge",
        `The information matrix of ${p} columns is too large to form. Use the \`matrix\` "schoenfeld".`,
        "matrix",
      );
    const information = selectColumns(point.information(x), range(p), allocate);
    const factors = factorsOf((j) => information.data[j + j * p] / n);
    for (let j = 0; j < p; j++)
      for (let i = 0; i < p; i++) information.data[i + j * p] *= (factors[i] * factors[j]) / n;
    return { matrix: denseGram(information, p), factors };
  }
  const residuals = selectColumns(point.schoenfeld(x), range(p), allocate);
  const factors = factorsOf((j) => dot(column(residuals, j), column(residuals, j)) / n);
  for (let j = 0; j < p; j++) scaleBy(column(residuals, j), factors[j] * Math.sqrt(residuals.rows / n));
  return { matrix: gramFor({ x: residuals, gram: cachedGram(residuals) }, PASSES_PER_ROW * rows), factors, residuals };
}

const GRID = { from: 0.9, to: 0.002, size: 36 };
const PATIENCE = 3;
const MAX_ROWS = 50;

/** The paper's loss Σ ((V_test Θ_train)_jj − 1)², over folds of the events and up to 50 evenly spaced rows. */
export function crossValidateGamma(
  residuals: DenseMatrix,
  factors: Float64Array,
  { random, progress }: Context,
): number {
  const varying = range(factors.length).filter((j) => factors[j] > 0);
  const columns = evenlySpaced(varying.length, MAX_ROWS).map((at) => varying[at]);
  if (residuals.rows < 2) throw new InputError("tooFewEvents", 'One event is too few for `gamma` "cv".', "gamma");
  const grid = geometricGrid(GRID.from, GRID.to, GRID.size);
  // Once a row has no solution, it has none at any smaller gamma.
  let feasible = grid.length;
  const { best } = crossValidate({
    folds: makeFolds(undefined, residuals.rows, random),
    count: grid.length,
    stop: pastTheBest(PATIENCE),
    progress,
    prepare({ training, heldOut }): { test: DenseMatrix; rows: ClimeRow[] } {
      const matrix = cachedGram(selectRows(residuals, training, allocate));
      return { test: selectRows(residuals, heldOut), rows: columns.map((j) => new ClimeRow(matrix, j)) };
    },
    losses: ({ test, rows }, _, from, to) =>
      range(to - from).map((step): number => {
        let loss = 0;
        for (const [at, row] of rows.entries()) {
          progress(from / grid.length);
          const theta = from + step < feasible ? row.descend(grid[from + step], () => progress(0)) : undefined;
          if (!theta) {
            feasible = Math.min(feasible, from + step);
            return Infinity;
          }
          const negated = sparseResidual(test, new Float64Array(test.rows), theta);
          loss += (dot(column(test, columns[at]), negated) / test.rows + 1) ** 2;
        }
        return loss;
      }),
  });
  return grid[best];
}
