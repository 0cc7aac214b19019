import { type Interval, QR } from "@selinf/numerics";
import type { Piece } from "../contracts.js";
import type { MatrixLike } from "../data/shapes.js";
import { matrixSize, toMatrix } from "../data/to-matrix.js";
import { modelMatrix } from "../events/model-matrix.js";
import { type ResponseData, responseOf } from "../events/response.js";
import { indicesIn } from "../events/selected.js";
import { show } from "../show.js";
import type { Mistake } from "./mistake.js";

/** Whether the columns left out add nothing to the `kept` ones, as twins and constants do not. */
function spansAll(x: MatrixLike, kept: number[], rows: number): boolean {
  const { columns } = matrixSize(x);
  if (kept.length === columns) return true;
  if (kept.length === 0 || new Set(kept).size < kept.length || kept.some((j) => j < 0 || j >= columns)) return false;
  const rankOf = (among?: number[]): number => new QR(modelMatrix(toMatrix(x), { columns: among })).rank;
  const rank = rankOf(kept);
  // As many columns as rows span everything, whichever they are.
  return rank < rows && rank === rankOf();
}

function keptEverything(data: ResponseData, selection: unknown): boolean {
  const { x } = data as { x?: MatrixLike };
  const { length } = responseOf(data);
  const kept = indicesIn(selection);
  const { rows } = (selection ?? {}) as { rows?: ArrayLike<number> };
  if (!kept || (rows?.length ?? length) !== length) return false;
  return kept.length === length || (x !== undefined && spansAll(x, kept, length));
}

/** For a search in which no response gave another selection. */
export function blindRule(name: string, data: ResponseData, selection: unknown): Mistake | undefined {
  if (keptEverything(data, selection)) return undefined;
  const message = `The selector ${show(name)} chose the same however far the estimates were moved, so the p-values and intervals are the naive ones. That is right only if its choice does not depend on those estimates. If the rule reads the response from a variable outside it, use the one that it is given instead.`;
  return { code: "selectionNeverChanges", message };
}

/** Two runs that make the same comparisons agree in their interval to this share. */
const SAME_END = 1e-6;

/** For two runs of a traced rule on the same data that chose alike. */
export function unsteadyRule(name: string, first: Piece, second: Piece): Mistake | undefined {
  const agrees = (end: number, side: number): boolean =>
    end === second.interval[side] || Math.abs(end / second.interval[side] - 1) <= SAME_END;
  if (first.interval.every(agrees)) return undefined;
  const message = `The selector ${show(name)} made other comparisons when it was run again on the same data, so its regions cannot be trusted. Draw random numbers from \`context.random\` only, and keep nothing that depends on the response between calls.`;
  return { code: "unrepeatableRule", message, atBest: "heuristic" };
}

/** The selection must hold from a thousandth of the full model's residual to a thousand times it. */
const RESIDUAL_STRETCH: Interval = [-0.999, 999];

/** For the t pivot, which moves the residual too. `holds` are the t at which response + t × residual selects alike. */
export function residualInRule(holds: readonly Interval[]): Mistake | undefined {
  if (holds.some(([lower, upper]) => lower <= RESIDUAL_STRETCH[0] && upper >= RESIDUAL_STRETCH[1])) return undefined;
  const message =
    'The selection depends on the residual of the model with all columns, from which `sigma` "fullT" is estimated, so the result is not exact. It is exact with a known `sigma`, or for any rule with `carve`.';
  return { code: "selectionReadsResidual", message, atBest: "asymptotic" };
}
