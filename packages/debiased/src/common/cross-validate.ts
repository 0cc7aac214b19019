import type { Label } from "@selinf/core";
import { column, type DenseMatrix, type Random, withWorkspace } from "@selinf/numerics";
import {
  type CrossValidation,
  type Design,
  type Fold,
  type FoldDesign,
  makeFolds,
  splitDesign,
  summarizeFolds,
} from "@selinf/solvers";
import { gramFor, worthForming } from "./gram.js";
import { type Sparse, SupportSolver } from "./support-solver.js";

/** A response to fit by the lasso: a vector, or a column of the design, to be fitted by the others. */
export type Response = Float64Array | number;

const DEFAULT_FOLDS = 10;
/** Prepared folds are kept from one stretch of the grid to the next while they hold fewer entries than this: 64 MB. */
const MAX_KEPT_ENTRIES = 8_000_000;
/** About this many products with the Gram matrix go into one path's stretch of the grid. */
const PASSES_PER_STRETCH = 8;
/** Resuming many paths is costly, so their first stretch is this many times the patience. */
const FIRST_STRETCH = 3;

export const foldsOption = {
  type: ["integer", "labels"],
  defaultDescription: "10",
  description: "The number of folds, or a label per row.",
} as const;

export function foldsOf(folds: number | ArrayLike<Label> | undefined, rows: number, random: Random): Fold[] {
  return makeFolds(folds ?? Math.min(DEFAULT_FOLDS, rows), rows, random);
}

function squaredError({ rows, data }: DenseMatrix, y: Float64Array, { support, values }: Sparse): number {
  let sum = 0;
  for (let i = 0; i < rows; i++) {
    let error = y[i];
    for (let k = 0; k < support.length; k++) error -= values[k] * data[i + support[k] * rows];
    sum += error * error;
  }
  return sum;
}

/**
 * Cross-validates one lambda for all the responses together, by the mean over responses and folds of the mean squared
 * error. The smallest lambdas cost nearly all the time, so it stops `patience` grid values past the minimum.
 */
export function crossValidatePaths(
  design: Design,
  responses: readonly Response[],
  grid: readonly number[],
  folds: readonly Fold[],
  patience: number,
  progress: (fraction: number) => void,
): CrossValidation {
  const { n, p } = design;
  const prepare = (fold: Fold): FoldDesign => {
    const part = splitDesign(design, fold);
    return { ...part, gram: gramFor(part, PASSES_PER_STRETCH * responses.length) };
  };
  const losses = folds.map((): number[] => []);
  const fits = folds.map((): Sparse[] => []);
  const extend = ({ gram, heldOutX, split }: FoldDesign, fold: number, from: number, to: number): void => {
    for (let at = from; at < to; at++) losses[fold][at] = 0;
    for (const [index, response] of responses.entries()) {
      withWorkspace((): void => {
        const isNode = typeof response === "number";
        const { linear, heldOut } = isNode
          ? { linear: gram.column(response), heldOut: column(heldOutX, response) }
          : split(response);
        const solver = new SupportSolver({ gram, linear, excluded: isNode ? [response] : [] }, fits[fold][index]);
        for (let at = from; at < to; at++) {
          fits[fold][index] = solver.solve(grid[at]);
          const sum = squaredError(heldOutX, heldOut, fits[fold][index]);
          losses[fold][at] += sum / (heldOut.length * responses.length);
        }
      });
    }
  };
  return withWorkspace((): CrossValidation => {
    const size = folds.length * p * (n + (worthForming(design.x, PASSES_PER_STRETCH * responses.length) ? p : 0));
    const kept = size <= MAX_KEPT_ENTRIES ? folds.map(prepare) : undefined;
    for (let from = 0, to = Math.min(responses.length > 1 ? FIRST_STRETCH * patience : patience + 1, grid.length); ; ) {
      for (const [index, fold] of folds.entries()) {
        progress((from + ((to - from) * index) / folds.length) / grid.length);
        withWorkspace(() => extend(kept?.[index] ?? prepare(fold), index, from, to));
      }
      const summary = summarizeFolds(
        losses,
        folds.map(() => 1),
      );
      [from, to] = [to, Math.min(summary.best + patience + 1, grid.length)];
      if (to <= from) return summary;
    }
  });
}
