import { InputError } from "@selinf/numerics";

/** The lasso, or a folded concave penalty as ncvreg defines it. */
export type PenaltyFamily = "lasso" | "scad" | "mcp";

/** A stretch of sizes t on which a penalty's slope is `level` + `curvature` × t. */
export interface PenaltyPiece {
  /** Where it ends; it starts where the one before ends, or at 0. */
  readonly end: number;
  /** The slope, extended to t = 0. */
  readonly level: number;
  /** The second derivative. */
  readonly curvature: number;
}

/** A piecewise quadratic penalty on the size of one coefficient, with a continuous slope. */
export class Penalty {
  /** In order; the last ends at infinity. */
  readonly pieces: readonly PenaltyPiece[];

  /** Takes the pieces. {@link makePenalty} builds the usual ones. */
  constructor(pieces: readonly PenaltyPiece[]) {
    this.pieces = pieces;
  }

  /** The piece that holds a size; at a knot, the one to its right. */
  pieceAt(size: number): PenaltyPiece {
    let at = 0;
    while (at < this.pieces.length - 1 && size >= this.pieces[at].end) at++;
    return this.pieces[at];
  }

  /** P'(size). At 0 it is lambda. */
  slope(size: number): number {
    const { level, curvature } = this.pieceAt(size);
    return Math.max(level + curvature * size, 0);
  }

  /** The t that minimises (stiffness/2)(t − z)² + P(|t|). `stiffness` must exceed the size of every curvature. */
  threshold(z: number, stiffness: number): number {
    let size = 0;
    for (const { end, level, curvature } of this.pieces) {
      size = (stiffness * Math.abs(z) - level) / (stiffness + curvature);
      if (size < end) break;
    }
    return size > 0 ? Math.sign(z) * size : 0;
  }
}

const CONCAVITY = { scad: { usual: 3.7, above: 2 }, mcp: { usual: 3, above: 1 } } as const;

/** The `concavity` option, checked, or its default: 3.7 for SCAD, 3 for MCP, and Infinity for the lasso. */
export function resolveConcavity(family: PenaltyFamily, concavity?: number): number {
  if (family === "lasso") {
    if (concavity === undefined) return Infinity;
    throw new InputError("invalidOption", '`concavity` is used only when `penalty` is "scad" or "mcp".', "concavity");
  }
  const { usual, above } = CONCAVITY[family];
  if (concavity === undefined || concavity > above) return concavity ?? usual;
  throw new InputError(
    "invalidOption",
    `\`concavity\` must be above ${above} for "${family}", not ${concavity}.`,
    "concavity",
  );
}

/** The lasso, SCAD (Fan and Li 2001) or MCP (Zhang 2010). The last two are flat beyond concavity × lambda. */
export function makePenalty(family: PenaltyFamily, lambda: number, concavity?: number): Penalty {
  if (family === "lasso") return new Penalty([{ end: Infinity, level: lambda, curvature: 0 }]);
  const a = resolveConcavity(family, concavity);
  const flat = { end: Infinity, level: 0, curvature: 0 };
  if (family === "mcp") return new Penalty([{ end: a * lambda, level: lambda, curvature: -1 / a }, flat]);
  return new Penalty([
    { end: lambda, level: lambda, curvature: 0 },
    { end: a * lambda, level: (a * lambda) / (a - 1), curvature: -1 / (a - 1) },
    flat,
  ]);
}
