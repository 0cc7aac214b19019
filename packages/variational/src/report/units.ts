import { formatNumber, type Warning } from "@selinf/core";
import { listColumns, quoteColumn, usedColumns } from "@selinf/solvers";
import type { Solution } from "../fit/solution.js";
import type { Settings } from "../options.js";

/** Columns in one unit, indicators among them, seldom differ in spread by this factor. */
const UNEQUAL_SPREAD = 5;

/** Warns if the penalty falls far harder on some columns than on others only because of their units. */
export function unitWarnings({ design, weights, coefficients }: Solution, settings: Settings): Warning[] {
  if (settings.target === "true" && settings.nodewiseLambda === undefined) return [];
  const penalized = usedColumns(design).filter((j) => weights[j] > 0 && weights[j] < Infinity);
  if (penalized.length < 2) return [];
  const spread = (j: number): number => Math.sqrt(design.gram.diagonal[j]);
  // A column enters the more easily, the larger its spread beside its weight.
  const ease = (j: number): number => spread(j) / weights[j];
  const easiest = penalized.reduce((best, j) => (ease(j) > ease(best) ? j : best));
  const ratio = (j: number): number => Math.min(ease(easiest) / ease(j), spread(easiest) / spread(j));
  const small = penalized.filter((j) => ratio(j) > UNEQUAL_SPREAD);
  if (small.length === 0) return [];
  const zero = small.filter((j) => coefficients[j] === 0);
  const outcome =
    zero.length > 0 && settings.target === "penalized"
      ? `The 0 of ${listColumns(design, zero)} may be due to units alone.`
      : `It falls hardest on ${listColumns(design, small)}.`;
  const largest = small.reduce((top, j) => Math.max(top, ratio(j)), 0);
  const message = `The columns' units decide what the penalty sets to zero: ${quoteColumn(design, easiest)} spreads up to ${formatNumber(largest, 3)} times as widely as other columns. ${outcome} Use \`standardize\`, or give scales that are known beforehand as \`penaltyFactor\`.`;
  return [{ code: "unequalUnits", message }];
}
