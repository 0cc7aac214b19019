import { InputError } from "@selinf/core";
import type { Cells, Layout } from "./cells.js";
import { totalsOf } from "./family.js";
import type { LeastSquares } from "./least-squares.js";

/** Residuals below this share of the total sum of squares are the rounding errors of an exact fit. */
const EXACT_FIT = 1e-22;

/** From the spread within cells if any has two values, or else from the residuals of the weighted additive fit. */
export function estimateSigma(
  { within }: Layout,
  cells: Cells,
  weighted: LeastSquares | undefined,
): { sigma: number; assumption: string } {
  const residualDf = weighted ? cells.observed - cells.counts.rows - cells.counts.columns + 1 : 0;
  const [squares, df, source] =
    within.df > 0
      ? [within.squares, within.df, "within cells"]
      : [weighted?.residualSquares ?? 0, residualDf, "from the additive fit"];
  if (df === 0)
    throw new InputError(
      "missingOption",
      "Sigma cannot be estimated: no cell has two values, and an additive fit leaves no residuals to use. Give `sigma`.",
      "sigma",
    );
  if (squares <= EXACT_FIT * totalsOf(cells).squares)
    throw new InputError("zeroVariance", `The estimate of sigma ${source} is 0. Give \`sigma\`.`, "sigma");
  const assumption = `a known sigma, though it was estimated ${source} on ${df} degrees of freedom`;
  return { sigma: Math.sqrt(squares / df), assumption };
}
