import { allocate } from "../linear/workspace.js";
import { ActiveSetMethod, type ActiveSetProblem } from "./active-set-method.js";
import { RenewedSet } from "./renewed-set.js";

/** A vector by its nonzero entries. */
export interface Sparse {
  /** Their positions. */
  readonly support: number[];
  /** Their values. */
  readonly values: number[];
}

/**
 * The lasso for one of very many small fits that share a Gram matrix, as in nodewise regression. Its solutions are
 * sparse vectors. It uses `allocate`, so keep it within one scope.
 */
export class SparseLasso {
  private readonly method: ActiveSetMethod;
  private readonly linear: Float64Array;

  /** `start` is a guess; it changes the time taken, not the solution. */
  constructor(problem: ActiveSetProblem, start?: Sparse) {
    this.method = new ActiveSetMethod(problem, new RenewedSet(problem.gram), allocate);
    this.linear = problem.linear;
    if (start?.support.length) this.method.seed(start.support, start.values);
  }

  /** Solves from the last solution. */
  solve(lambda: number): Sparse {
    this.method.solve(lambda);
    const { columns, values } = this.method.active;
    const fit: Sparse = { support: [], values: [] };
    for (let i = 0; i < columns.length; i++) {
      if (values[i] === 0) continue;
      fit.support.push(columns[i]);
      fit.values.push(values[i]);
    }
    return fit;
  }

  /** The largest |u − Gb| at the last solution, over the columns that may enter. */
  largestCorrelation(): number {
    const { fitted, openings } = this.method;
    let largest = 0;
    for (let j = 0; j < fitted.length; j++) {
      const size = Math.abs(this.linear[j] - fitted[j]);
      if (size > largest && openings[j] !== 0) largest = size;
    }
    return largest;
  }
}
