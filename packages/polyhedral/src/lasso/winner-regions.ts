import { dot, type Interval, intersect, mapAffine, quadraticSet, unionOf } from "@selinf/numerics";
import { type FoldDesign, penaltiesAt, solveLassoPath, splitDesign } from "@selinf/solvers";
import { FLAT_SLOPE, joinPieces } from "../span.js";
import type { LambdaSearch, LassoSelection } from "./selector.js";
import { type WalkPiece, type WalkStart, walkLasso, walkStart } from "./walk.js";

/** Held-out squared error a t² + b t + c on consecutive stretches of a half line, each ending at `to`. */
type ErrorCurve = { to: number; a: number; b: number; c: number }[];

interface FittedFold {
  readonly design: FoldDesign;
  readonly heldOut: Float64Array;
  /** One per lambda. */
  readonly starts: WalkStart[];
}

/** Two lambdas with the same fits, such as two empty ones, have errors that agree to about this share. */
const TIED = 1e-11;

function errorCurve(fold: FittedFold, lambda: number, move: FoldMove, side: 1 | -1, limit: number): ErrorCurve {
  const { rows, data } = fold.design.heldOutX;
  const level = new Float64Array(rows);
  const rate = new Float64Array(rows);
  const curve: ErrorCurve = [];
  walkLasso(fold.starts[lambda], move, side, limit, ({ from, to, active, values, slopes }: WalkPiece): void => {
    level.set(fold.heldOut);
    for (let r = 0; r < rows; r++) rate[r] = side * move.heldOut[r];
    for (let i = 0; i < active.length; i++) {
      const slope = slopes[i];
      const value = values[i] - from * slope;
      for (let r = 0, at = active[i] * rows; r < rows; r++, at++) {
        level[r] -= data[at] * value;
        rate[r] -= data[at] * slope;
      }
    }
    const a = dot(rate, rate);
    const still = a <= rows * (FLAT_SLOPE * move.size) ** 2;
    curve.push({ to, a: still ? 0 : a, b: still ? 0 : 2 * dot(level, rate), c: dot(level, level) });
  });
  return curve;
}

/** A direction as one fold sees it. */
interface FoldMove {
  readonly cross: Float64Array;
  readonly size: number;
  readonly heldOut: Float64Array;
}

function sumCurves(curves: ErrorCurve[], limit: number): ErrorCurve {
  const at = curves.map(() => 0);
  const total: ErrorCurve = [];
  for (let reached = 0; reached < limit; ) {
    const cell = { to: limit, a: 0, b: 0, c: 0 };
    for (let f = 0; f < curves.length; f++) {
      while (curves[f][at[f]].to <= reached) at[f]++;
      const { to, a, b, c } = curves[f][at[f]];
      cell.to = Math.min(cell.to, to);
      cell.a += a;
      cell.b += b;
      cell.c += c;
    }
    total.push(cell);
    reached = cell.to;
  }
  return total;
}

/** Where the winner's error is below a rival's, over the rival's curve. */
function winningSet(winner: ErrorCurve, rival: ErrorCurve, winsTies: boolean): Interval[] {
  const won: Interval[] = [];
  for (let from = 0, w = 0, r = 0; r < rival.length; ) {
    const [own, other] = [winner[w], rival[r]];
    const to = Math.min(own.to, other.to);
    const gap = (difference: number, scale: number): number => (Math.abs(difference) <= TIED * scale ? 0 : difference);
    const a = gap(other.a - own.a, own.a);
    const b = gap(other.b - own.b, Math.sqrt(own.a * own.c));
    const c = gap(other.c - own.c, own.c);
    if (winsTies || a !== 0 || b !== 0 || c !== 0) won.push(...intersect(quadraticSet(a, b, c), [[from, to]]));
    if (own.to === to) w++;
    if (other.to === to) r++;
    from = to;
  }
  return unionOf(won);
}

/**
 * Where along a line cross-validation picks the observed lambda. Each fold's fit is piecewise linear in the offset, so
 * each lambda's error is piecewise quadratic. The fits at the observed data are shared by all lines.
 */
export class WinnerRegions {
  private readonly folds: FittedFold[];
  private readonly best: number;
  /** Closest first: they cut the region soonest, which shortens the later walks. */
  private readonly rivals: number[];

  /** It uses `allocate`. */
  constructor({ design, response, ridge, weights }: LassoSelection, { folds, lambdaGrid, errors, best }: LambdaSearch) {
    this.best = best;
    this.rivals = [...errors.keys()].filter((g) => g !== best).sort((a, b) => errors[a] - errors[b]);
    this.folds = folds.map((fold): FittedFold => {
      const part = splitDesign(design, fold);
      const { linear, heldOut } = part.split(response.y);
      const problem = { gram: part.gram, linear, ridge };
      const fits = solveLassoPath(problem, lambdaGrid, weights);
      return {
        design: part,
        heldOut,
        starts: fits.map((fit, g) => walkStart(problem, penaltiesAt(lambdaGrid[g], weights), fit)),
      };
    });
  }

  /** The part of `candidates`, a set of offsets along `vector`, on which the same lambda wins. `unit` is the line's scale. */
  within(candidates: Interval[], vector: Float64Array, unit: number, onRival: () => void): Interval[] {
    const size = Math.sqrt(dot(vector, vector) / vector.length);
    const moves = this.folds.map(({ design }): FoldMove => {
      const { linear, heldOut } = design.split(vector);
      return { cross: linear, size, heldOut };
    });
    const halves = ([-1, 1] as const).flatMap((side): Interval[] => {
      let kept = intersect(mapAffine(candidates, 0, side), [[0, Infinity]]);
      const curve = (lambda: number): ErrorCurve => {
        const limit = kept[kept.length - 1][1];
        return sumCurves(
          this.folds.map((fold, f) => errorCurve(fold, lambda, moves[f], side, limit)),
          limit,
        );
      };
      let winner: ErrorCurve | undefined;
      for (const rival of this.rivals) {
        if (kept.length === 0) break;
        onRival();
        winner ??= curve(this.best);
        kept = intersect(kept, winningSet(winner, curve(rival), this.best < rival));
      }
      return mapAffine(kept, 0, side);
    });
    return joinPieces(halves, unit);
  }
}
