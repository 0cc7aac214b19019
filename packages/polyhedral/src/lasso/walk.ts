import { Cholesky, ConvergenceError } from "@selinf/numerics";
import { type Gram, gather, type LassoFit, type LassoProblem } from "@selinf/solvers";
import type { Direction } from "../lines.js";
import { FLAT_SLOPE } from "../span.js";

/** A lasso solution, ready to be followed along any number of directions. */
export interface WalkStart {
  readonly gram: Gram;
  readonly ridge: number;
  readonly penalties: Float64Array;
  /** A column never enters on the side that is opposite to its entry here. */
  readonly allowedSigns?: Int8Array;
  readonly fit: LassoFit;
  /** The square roots of the diagonal of H = G + ridge × I. */
  readonly lengths: Float64Array;
  /** The factor of H on the support. */
  readonly factor: Cholesky;
}

/** A stretch on which the support and signs hold. The walk reuses its arrays, so copy what must be kept. */
export interface WalkPiece {
  from: number;
  to: number;
  readonly active: number[];
  readonly signs: number[];
  /** The active coefficients at `from`. */
  readonly values: number[];
  /** Their rates of change; only the first `active.length` count. */
  readonly slopes: Float64Array;
}

/** The solver has already accepted the support as independent, so its factor is refused only if it breaks down. */
const BREAKDOWN_SHARE = 1e-15;

/** How hard a correlation presses on its column's penalty. On a barred side it does not press at all. */
export function pressure({ allowedSigns }: Pick<WalkStart, "allowedSigns">, j: number, correlation: number): number {
  return allowedSigns && allowedSigns[j] * correlation < 0 ? 0 : Math.abs(correlation);
}

export function walkStart(
  { gram, ridge = 0, allowedSigns }: LassoProblem,
  penalties: Float64Array,
  fit: LassoFit,
): WalkStart {
  const block = gram.block(fit.active, fit.active);
  for (let i = 0; i < block.rows; i++) block.data[i + i * block.rows] += ridge;
  const factor = Cholesky.of(block, BREAKDOWN_SHARE);
  if (!factor) throw new ConvergenceError("The selected columns are too nearly collinear. Raise `lambda`.");
  const lengths = new Float64Array(penalties.length);
  for (let j = 0; j < lengths.length; j++) lengths[j] = Math.sqrt(gram.diagonal[j] + ridge);
  return { gram, ridge, penalties, allowedSigns, fit, lengths, factor };
}

/**
 * Follows the solution as the response moves along side × direction, from 0 to `limit` or to where nothing changes any
 * more (Le Duy and Takeuchi 2021). Each event adds or drops one column; nothing is refitted or stepped over.
 */
export function walkLasso(
  { gram, ridge, penalties, allowedSigns, fit, lengths, factor: initial }: WalkStart,
  { cross, size }: Direction,
  side: 1 | -1,
  limit: number,
  visit: (piece: WalkPiece) => void,
): void {
  const p = penalties.length;
  const flat = FLAT_SLOPE * size;
  const factor = initial.clone();
  const active = [...fit.active];
  const signs = [...fit.signs];
  const values = active.map((j) => fit.coefficients[j]);
  const slopes = new Float64Array(p);
  const piece: WalkPiece = { from: 0, to: 0, active, signs, values, slopes };
  const correlations = fit.correlations.slice();
  const drifts = new Float64Array(p);
  const isActive = new Uint8Array(p);
  for (const j of active) isActive[j] = 1;
  /** Columns in the span of the active ones: their correlations are constant, whatever rounding suggests. */
  let spanned: number[] = [];

  for (let events = 0; events < 100 * p + 1000; events++) {
    for (let i = 0; i < active.length; i++) slopes[i] = side * cross[active[i]];
    factor.solve(slopes, slopes);
    let step = Infinity;
    let leaving = -1;
    let entering = -1;
    for (let i = 0; i < active.length; i++) {
      if (signs[i] * slopes[i] * lengths[active[i]] >= -flat || -values[i] / slopes[i] >= step) continue;
      step = -values[i] / slopes[i];
      leaving = i;
    }
    const saturated = active.length === p || (ridge === 0 && active.length >= gram.maxRank);
    if (!saturated) {
      gram.multiply(active, slopes, drifts);
      for (const j of spanned) drifts[j] = side * cross[j];
      for (let j = 0; j < p; j++) {
        const drift = side * cross[j] - drifts[j];
        drifts[j] = isActive[j] || Math.abs(drift) <= flat * lengths[j] ? 0 : drift;
        if (drifts[j] === 0 || (allowedSigns && allowedSigns[j] * drift < 0)) continue;
        const reach = ((drift > 0 ? penalties[j] : -penalties[j]) - correlations[j]) / drift;
        if (reach >= step) continue;
        step = reach;
        entering = j;
      }
    }
    step = Math.max(step, 0);
    piece.from = piece.to;
    piece.to += step;
    if (step > 0) visit(piece);
    if (piece.to >= limit) return;

    for (let i = 0; i < active.length; i++) values[i] += step * slopes[i];
    if (!saturated) for (let j = 0; j < p; j++) correlations[j] += step * drifts[j];
    if (entering < 0) {
      const [j] = active.splice(leaving, 1);
      correlations[j] = signs.splice(leaving, 1)[0] * penalties[j];
      values.splice(leaving, 1);
      factor.remove(leaving);
      isActive[j] = 0;
      spanned = [];
    } else if (factor.append(gather(gram.column(entering), active), lengths[entering] ** 2)) {
      active.push(entering);
      signs.push(penalties[entering] > 0 ? Math.sign(drifts[entering]) : 0);
      values.push(0);
      isActive[entering] = 1;
    } else {
      spanned.push(entering);
    }
  }
  throw new ConvergenceError("The lasso's path along a line did not end: its columns are too nearly collinear.");
}
