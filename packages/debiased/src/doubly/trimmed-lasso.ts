import type { Context } from "@selinf/core";
import { crossVector, type DenseMatrix, largestSize, withWorkspace } from "@selinf/numerics";
import { crossValidatePaths, type Fold, solveLasso } from "@selinf/solvers";
import { scaleBy } from "../common/scores.js";
import { gridFrom, PATIENCE } from "./nodewise.js";
import { type Trim, trimMatrix, trimVector, weightedDesign } from "./trim.js";

/** Equation (16): the lasso of the trimmed response on the trimmed columns, each weighed by its length. */
export function trimmedLasso(
  x: DenseMatrix,
  y: Float64Array,
  trim: Trim,
  choice: number | "cv",
  folds: () => Fold[],
  context: Context,
): { lambda: number; coefficients: Float64Array } {
  return withWorkspace(() => {
    const design = weightedDesign(trimMatrix(trim, x));
    const response = trimVector(trim, y);
    const linear = scaleBy(crossVector(design.x, response), 1 / design.n);
    const grid = gridFrom(largestSize(linear));
    const lambda =
      choice === "cv"
        ? grid[crossValidatePaths(design, [response], grid, folds(), PATIENCE, context.progress).best]
        : choice;
    const { coefficients } = solveLasso(
      { gram: design.gram, linear },
      design.scales.map((scale) => (scale > 0 ? lambda : Infinity)),
    );
    return { lambda, coefficients: coefficients.map((value, j) => value / (design.scales[j] || 1)) };
  });
}
