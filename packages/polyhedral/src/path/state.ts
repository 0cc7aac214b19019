import type { Gram } from "@selinf/solvers";
import { Projection, type Remainder } from "./projection.js";

/** Forward stepwise, least angle regression, or the latter with deletions. */
export type PathKind = "forwardStepwise" | "leastAngle" | "lassoPath";

/** One step of a path. */
export interface PathAction {
  /** The column that enters or leaves. */
  readonly column: number;
  /** Its sign on entry, or 0 for a deletion. */
  readonly sign: number;
}

/** A path between two steps. At penalty λ, an inactive column's correlation with the residual is a_j + λ b_j. */
export interface PathState {
  readonly projection: Projection;
  /** The sign of each column of the model, in order of entry; 0 for a forced one. */
  readonly signs: readonly number[];
  /** What the model leaves of the response. Its values are the correlations a_j with the least-squares residual. */
  readonly response: Remainder;
  /** The direction in which the path moves. Its values are the slopes b_j; its coefficients are the rates at which the fit's grow with λ. */
  readonly equiangular: Remainder;
}

/** The state of any model, built from nothing. `linear` is X'y/n. */
export function stateOf(
  gram: Gram,
  linear: Float64Array,
  columns: readonly number[],
  signs: readonly number[],
): PathState {
  const projection = columns.reduce((model, j) => model.with(j), Projection.empty(gram));
  const equiangular = projection.remainder(new Float64Array(linear.length), signs);
  return { projection, signs, response: projection.remainder(linear), equiangular };
}

export function afterEntry(state: PathState, { column, sign }: PathAction): PathState {
  const projection = state.projection.with(column);
  return {
    projection,
    signs: [...state.signs, sign],
    response: projection.advance(state.response),
    equiangular: projection.advance(state.equiangular, sign),
  };
}

/** The coefficients at penalty λ are `levels` + λ × `rates`. */
export function coefficientsOf({ projection, response, equiangular }: PathState): {
  levels: Float64Array;
  rates: Float64Array;
} {
  return { levels: projection.coefficients(response.scores), rates: projection.coefficients(equiangular.scores) };
}
