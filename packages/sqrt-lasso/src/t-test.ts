import { column, type Interval, multiplyVector } from "@selinf/numerics";
import { scatter } from "@selinf/solvers";
import { Arc } from "./arc.js";
import type { SelectedModel } from "./selected-model.js";

/** One coefficient of the selected model. Moving the response along its unit axis moves all of them by `loadings`. */
export interface Coefficient {
  readonly model: SelectedModel;
  readonly position: number;
  readonly loadings: Float64Array;
}

export function coefficientOf(model: SelectedModel, position: number): Coefficient {
  const covariances = column(model.inverse, position);
  const length = Math.sqrt(covariances[position]);
  return { model, position, loadings: covariances.map((value) => value / length) };
}

/** Its standard error per unit of sigma. */
export function unitError({ model, position, loadings }: Coefficient): number {
  return loadings[position] / Math.sqrt(model.selection.design.n);
}

/**
 * The t statistic for a value of the coefficient, and the values of it that keep the signs. Given the nuisance
 * statistics, the response moves on a half circle between the coefficient's axis and the residual.
 */
export function truncatedT(
  { model, position, loadings }: Coefficient,
  value: number,
): { statistic: number; region: Interval[] } {
  const { spread, df, slacks, pulls, selection } = model;
  const along = (model.coefficients[position] - value) / loadings[position];
  const arc = new Arc(along, spread);
  for (const [i, sign] of selection.fit.signs.entries())
    if (sign !== 0) arc.require(slacks[i], sign * loadings[i], -pulls[i]);
  return { statistic: Math.sqrt(df) * (along / spread), region: arc.ratios(Math.sqrt(df)) };
}

/** The change in the response that takes the t statistic for 0 to `statistic`, along that half circle. */
export function responseShift({ model, position, loadings }: Coefficient, statistic: number): Float64Array {
  const { selection, spread, residual, df } = model;
  const along = model.coefficients[position] / loadings[position];
  const radius = Math.hypot(along, spread);
  const angle = Math.atan2(statistic, Math.sqrt(df));
  const axis = multiplyVector(selection.design.x, scatter(selection.selected, loadings, selection.design.p));
  const stretch = (radius * Math.cos(angle)) / spread - 1;
  return axis.map((value, i) => (radius * Math.sin(angle) - along) * value + stretch * residual[i]);
}
