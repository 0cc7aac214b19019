import type { Label, Random } from "@selinf/core";
import { type Design, type Fold, makeFolds, onDesignRows } from "@selinf/solvers";

/** The folds of a design's rows. Labels are given for the data's rows, of which those of weight 0 are no longer there. */
export function foldsOn(design: Design, folds: number | ArrayLike<Label> | undefined, random: Random): Fold[] {
  const isLonger = typeof folds === "object" && folds.length > design.n;
  return makeFolds(isLonger ? onDesignRows(design, folds) : folds, design.n, random);
}
