import { InputError, type Random } from "@selinf/core";
import { dot, leastSquares, median, normalQuantile, selectColumns, withWorkspace } from "@selinf/numerics";
import { type Design, prepareDesign, prepareResponse, scaledLasso, usedColumns } from "@selinf/solvers";
import { range } from "../common/range.js";
import { randomHalves, subsample } from "./subsample.js";

export interface RowsAndColumns {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

/** The scaled lasso's largest coefficients on some rows, at most `most` of them. */
function selectOn(design: Design, y: Float64Array, rows: readonly number[], most: number): number[] {
  const part = subsample(design, y, rows);
  const varying = range(design.p).filter((j) => part.spreads[j] > 0);
  if (varying.length === 0 || most < 1 || part.y.every((value) => value === part.y[0])) return [];
  return withWorkspace((): number[] => {
    const own = prepareDesign({ x: selectColumns(part.x, varying) }, { intercept: design.intercept });
    const { active, coefficients } = scaledLasso(own, prepareResponse(own, part));
    return active
      .sort((a, b) => Math.abs(coefficients[b]) - Math.abs(coefficients[a]))
      .slice(0, most)
      .map((at) => varying[at]);
  });
}

/** Refitted cross-validation: each half of the rows chooses the columns that the other fits. Few columns are all kept. */
export function crossFits(design: Design, y: Float64Array, random: Random): RowsAndColumns[] {
  const halves = randomHalves(design, random);
  const used = usedColumns(design);
  return halves.map((rows, at) => {
    const most = Math.floor((rows.length - Number(design.intercept)) / 2);
    return { rows, columns: used.length <= most ? used : selectOn(design, y, halves[1 - at], most) };
  });
}

/** The mean of the fits' residual mean squares, with Satterthwaite's degrees of freedom. */
export function refitVariance(
  design: Design,
  y: Float64Array,
  fits: readonly RowsAndColumns[],
): { variance: number; df: number } {
  let [variance, spread] = [0, 0];
  for (const { rows, columns } of fits) {
    const part = subsample(design, y, rows, columns);
    const { residual, rank } = leastSquares(part.x, part.y);
    const df = part.room - rank;
    if (df < 1) {
      throw new InputError(
        "noDegreesOfFreedom",
        `A fit of ${columns.length} columns to ${rows.length} rows leaves no residual degrees of freedom. Give \`sigma\` as a number.`,
        "sigma",
      );
    }
    variance += dot(residual, residual) / df / fits.length;
    spread += 1 / df / fits.length ** 2;
  }
  return { variance, df: 1 / spread };
}

/** Equation (25), from estimates over their standard errors at unit noise. It estimates the variance plus typical squared bias. */
export function nullEffectsVariance(standardized: number[]): number {
  return median(standardized.map((value) => value * value)) / normalQuantile(0.75) ** 2;
}
