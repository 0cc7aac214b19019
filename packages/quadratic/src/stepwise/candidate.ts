import { column, createMatrix, type DenseMatrix } from "@selinf/numerics";
import { type Block, columnsOf, type GroupedDesign, RANK_TOLERANCE } from "../grouped-design.js";
import type { Model } from "../model.js";
import { rightSingular } from "../singular.js";

/** A group as it stands at one step: what is left of it after regressing out the model. */
export interface Candidate extends Block {
  readonly group: number;
  /** The rank of what is left. */
  readonly df: number;
  /** K, df rows of `size` entries: for v outside the model, |K X_g'v| is the length of v's projection on what is left. */
  readonly whitening: number[];
}

/** A Gram matrix found by subtraction gives K to rounding × K², so a larger entry calls for the columns themselves. */
const MAX_WHITENING = 30;

/** The inverse of the lower Cholesky factor, by rows; undefined if it would not be accurate. */
function inverseFactor(gram: Float64Array, size: number): number[] | undefined {
  const inverse: number[] = new Array(size * size).fill(0);
  for (let j = 0; j < size; j++) {
    const row = j * size;
    let pivot = gram[row + j];
    inverse[row + j] = 1;
    for (let i = 0; i < j; i++) {
      let part = 0;
      for (let k = 0; k <= i; k++) part += inverse[i * size + k] * gram[row + k];
      for (let k = 0; k <= i; k++) inverse[row + k] -= part * inverse[i * size + k];
      pivot -= part * part;
    }
    const scale = 1 / Math.sqrt(pivot);
    for (let k = 0; k <= j; k++) {
      inverse[row + k] *= scale;
      if (!(Math.abs(inverse[row + k]) <= MAX_WHITENING)) return undefined;
    }
  }
  return inverse;
}

function explicitWhitening(columns: DenseMatrix, model: Model): number[] {
  const left = createMatrix(columns.rows, columns.columns);
  for (let j = 0; j < left.columns; j++) column(left, j).set(model.basis.split(column(columns, j)).rest);
  const { values, vectors } = rightSingular(left, () => RANK_TOLERANCE);
  return values.flatMap((value, k) => Array.from(column(vectors, k), (entry) => entry / value));
}

/** Follows the groups of an orthonormalised design as the model grows. */
export class CandidatePool {
  private readonly design: GroupedDesign;
  /** The Gram matrix of what is left of each group that may still enter. */
  private readonly grams = new Map<number, Float64Array>();

  constructor(design: GroupedDesign) {
    this.design = design;
    for (const [group, { size }] of design.groups.entries()) {
      if (size > 0)
        this.grams.set(
          group,
          new Float64Array(size * size).map((_, at) => Number(at % (size + 1) === 0)),
        );
    }
  }

  /** The groups that add to the model and leave a residual degree of freedom. One that fails never qualifies again. */
  candidates(model: Model): Candidate[] {
    const { n, intercept, groups, x } = this.design;
    const room = n - Number(intercept) - model.basis.rank - 1;
    const found: Candidate[] = [];
    for (const [group, gram] of this.grams) {
      const { start, size } = groups[group];
      const whitening = inverseFactor(gram, size) ?? explicitWhitening(columnsOf(x, groups[group]), model);
      const df = whitening.length / size;
      if (df >= 1 && df <= room) found.push({ group, start, size, df, whitening });
      else this.grams.delete(group);
    }
    return found;
  }

  /** Takes the winner out, and regresses out its new directions q, given each X'q. */
  enter(winner: number, crosses: readonly Float64Array[]): void {
    this.grams.delete(winner);
    for (const [group, gram] of this.grams) {
      const { start, size } = this.design.groups[group];
      for (const cross of crosses) {
        for (let j = 0; j < size; j++)
          for (let k = 0; k <= j; k++) gram[j * size + k] -= cross[start + j] * cross[start + k];
      }
    }
  }
}

/** Writes K X_g'v at `at`, given X'v, and returns its squared length. */
export function whiten(
  { start, size, df, whitening }: Candidate,
  cross: Float64Array,
  out?: Float64Array,
  at = 0,
): number {
  let squared = 0;
  for (let i = 0; i < df; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += whitening[i * size + j] * cross[start + j];
    if (out) out[at + i] = sum;
    squared += sum * sum;
  }
  return squared;
}
