import {
  allocate,
  column,
  createMatrix,
  crossVector,
  type DenseMatrix,
  dot,
  largestSize,
  multiply,
  multiplyVector,
  normalizeColumns,
  selectColumns,
  withWorkspace,
} from "@selinf/numerics";
import { crossValidatePaths, type Fold, geometricGrid, gramFor, type Sparse, SparseLasso } from "@selinf/solvers";
import { scaleBy, sparseResidual } from "../common/scores.js";
import { lastBeforeInflation } from "../nodewise/fit-nodes.js";
import { downdatedEigen } from "./secular.js";
import { type Decomposition, requireRank, type Trim, trimMatrix, trimOf, trimVector, weightedDesign } from "./trim.js";

const GRID_SIZE = 40;
const GRID_END = 0.01;
/** One response's error curve is bumpy, so the search goes well past its minimum. */
export const PATIENCE = 6;
/** A fit reads the Gram matrix of its candidates about this often, counting each column that enters. */
const PASSES = 500;

export function gridFrom(top: number): number[] {
  const start = top || 1;
  return geometricGrid(start, GRID_END * start, GRID_SIZE);
}

/** Regresses each column on the others after trimming those others, all in the coordinates of one decomposition. */
export class TrimmedNodewise {
  private readonly decomposition: Decomposition;
  private readonly count: number;
  /** For each column, a lower bound on its trimmed length that holds whichever column is left out. */
  private readonly floors: Float64Array;
  private readonly shared: Trim | undefined;

  constructor(decomposition: Decomposition, count: number, sharedTrim: boolean) {
    const { values, coordinates } = decomposition;
    requireRank(values, count, values[0], "trimNodewise");
    this.decomposition = decomposition;
    this.count = count;
    // P² ⪰ t (t + XX')⁻¹ for t = d²ₖ₊₁, since the singular values without a column interlace those with it.
    const next = values[count] ?? 0;
    const kept = values.map((value) => (count === 0 ? 1 : next / (next + value) || 0));
    this.floors = new Float64Array(coordinates.columns).map((_, j) =>
      Math.sqrt(column(coordinates, j).reduce((sum, value, i) => sum + kept[i] * value * value, 0)),
    );
    if (!sharedTrim) return;
    const units = createMatrix(values.length, count, allocate);
    for (let i = 0; i < count; i++) units.data[i + i * values.length] = 1;
    this.shared = trimOf(values, units, count);
  }

  /** The trim of all columns but j. It is valid until the present workspace scope closes. */
  trimWithout(j: number): Trim {
    if (this.shared) return this.shared;
    const { values, coordinates } = this.decomposition;
    const eigen = downdatedEigen(values, column(coordinates, j), this.count);
    requireRank(eigen.values, this.count, values[0], "trimNodewise");
    return trimOf(eigen.values, eigen.vectors, this.count);
  }

  /** Guo, Ćevid and Bühlmann (2021), section 3.6, except that the penalty must fall for the variance to rise. */
  chooseLambda(
    x: DenseMatrix,
    j: number,
    own: Trim,
    folds: readonly Fold[],
    progress: (fraction: number) => void,
  ): number {
    const trim = { ...own, vectors: multiply(this.decomposition.basis, own.vectors, allocate) };
    const design = weightedDesign(trimMatrix(trim, x));
    const linear = design.gram.column(j);
    const grid = gridFrom(largestSize(linear.map((value, k) => (k === j ? 0 : value))));
    const { best } = crossValidatePaths(design, [j], grid, folds, PATIENCE, progress);
    const solver = new SparseLasso({ gram: design.gram, node: j });
    const varianceAt = (lambda: number): number => {
      const left = sparseResidual(design.x, column(design.x, j), solver.solve(lambda));
      const score = trimVector(trim, left);
      return dot(score, score) / dot(left, column(design.x, j)) ** 2;
    };
    const chosen = Math.min(lastBeforeInflation(grid, best, varianceAt) + 1, grid.length - 1);
    return grid[chosen] * design.scales[j];
  }

  /**
   * The score P²Z of column j, in the original rows, with the size of its fit. Only the columns whose gradient passes
   * the floor of their penalty are ever trimmed. `report` is called before each round of them.
   */
  fit(j: number, trim: Trim, lambda: number, report?: () => void): { score: Float64Array; size: number } {
    const { basis, coordinates } = this.decomposition;
    const { rows: m, columns: p } = coordinates;
    const target = trimVector(trim, column(coordinates, j));
    const store = allocate(m * p);
    const scales: number[] = [];
    const taken = new Uint8Array(p).fill(1, j, j + 1);
    let gamma: Sparse = { support: [], values: [] };
    for (let left = target; ; ) {
      report?.();
      const score = trimVector(trim, left);
      const gradient = crossVector(coordinates, score);
      const added: number[] = [];
      for (let k = 0; k < p; k++)
        if (!taken[k] && Math.abs(gradient[k]) > lambda * Math.sqrt(basis.rows) * this.floors[k]) added.push(k);
      if (added.length === 0) return { score: multiplyVector(basis, score), size: gamma.support.length };
      left = withWorkspace((): Float64Array => {
        const trimmed = trimMatrix(trim, selectColumns(coordinates, added, allocate));
        const { spreads } = normalizeColumns(trimmed, false, true);
        store.set(trimmed.data, m * scales.length);
        for (const k of added) taken[k] = 1;
        for (const spread of spreads) scales.push(spread);
        const design = weightedDesign(
          { rows: m, columns: scales.length, data: store.subarray(0, m * scales.length) },
          Float64Array.from(scales),
        );
        const linear = scaleBy(crossVector(design.x, target), 1 / m);
        // The design has m rows of coordinates in place of n rows.
        gamma = new SparseLasso({ gram: gramFor(design, PASSES), linear }, gamma).solve(
          lambda * Math.sqrt(basis.rows / m),
        );
        return sparseResidual(design.x, target, gamma);
      });
    }
  }
}
