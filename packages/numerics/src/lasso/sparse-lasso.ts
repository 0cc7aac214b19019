import type { ColumnGram, Gram } from "../linear/gram.js";
import { allocate } from "../linear/workspace.js";
import { ActiveSetMethod, type ActiveSetProblem } from "./active-set-method.js";
import { renewedSet } from "./renewed-set.js";
import { FullScan, type Scan, ScreenedScan } from "./scan.js";

/** A vector by its nonzero entries. */
export interface Sparse {
  /** Their positions. */
  readonly support: number[];
  /** Their values. */
  readonly values: number[];
}

/** The lasso of one column on all the others. */
export interface NodeProblem {
  /** The Gram matrix of all the columns. */
  readonly gram: Gram | ColumnGram;
  /** The column that is the response. */
  readonly node: number;
}

function nodeScan({ gram, node }: NodeProblem): Scan {
  return "x" in gram ? new ScreenedScan(gram, node) : new FullScan({ gram, linear: gram.column(node) }, allocate);
}

/**
 * The lasso for one of very many small fits that share a Gram matrix, as in nodewise regression. Its solutions are
 * sparse vectors. It uses `allocate`, so keep it within one scope.
 */
export class SparseLasso {
  private readonly method: ActiveSetMethod;
  private lambda = 0;

  /** `start` is a guess; it changes the time taken, not the solution. */
  constructor(problem: ActiveSetProblem | NodeProblem, start?: Sparse) {
    const { gram } = problem;
    const [rest, scan] =
      "node" in problem
        ? [{ gram, excluded: [problem.node] }, nodeScan(problem)]
        : [problem, new FullScan(problem, allocate)];
    this.method = new ActiveSetMethod(rest, renewedSet(gram), scan, allocate);
    if (start?.support.length) this.method.seed(start.support, start.values);
  }

  /** Solves from the last solution. */
  solve(lambda: number): Sparse {
    this.lambda = lambda;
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

  /** u'b at the last solution. */
  explained(): number {
    const { scan, active } = this.method;
    return active.columns.reduce((sum, j, i) => sum + active.values[i] * scan.linear[j], 0);
  }

  /** The largest |u − Gb| at the last solution, over the columns that may enter. */
  largestCorrelation(): number {
    const { scan, openings, active } = this.method;
    // A screen is shared, so another fit may have used it since.
    if (scan instanceof ScreenedScan) scan.update(active);
    // A member's correlation is at least lambda.
    const count = scan.above(active.columns.length > 0 ? 0.99 * this.lambda : 0);
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const j = scan.found[i];
      if (openings[j] !== 0) largest = Math.max(largest, Math.abs(scan.size(j, largest, Infinity)));
    }
    return largest;
  }
}
