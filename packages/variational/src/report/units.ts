import { formatNumber, type Warning } from "@selinf/core";
import { listColumns, quoteColumn, unequalSpreads } from "@selinf/solvers";
import type { Solution } from "../fit/solution.js";
import type { Settings } from "../options.js";

/** Columns in one unit, indicators among them, seldom differ in spread by this factor. */
const UNEQUAL_SPREAD = 5;

/** Warns if the penalty falls far harder on some columns than on others only because of their units. */
export function unitWarnings({ design, weights, coefficients }: Solution, settings: Settings): Warning[] {
  if (settings.target === "true" && settings.nodewise?.lambda === undefined) return [];
  const unequal = unequalSpreads(design, UNEQUAL_SPREAD, weights);
  if (!unequal) return [];
  const { widest, narrow, ratio } = unequal;
  const zero = narrow.filter((j) => coefficients[j] === 0);
  const outcome =
    zero.length > 0 && settings.target === "penalized"
      ? `The 0 of ${listColumns(design, zero)} may be due to units alone.`
      : `It falls hardest on ${listColumns(design, narrow)}.`;
  const message = `The columns' units decide what the penalty sets to zero: ${quoteColumn(design, widest)} spreads up to ${formatNumber(ratio, 3)} times as widely as other columns. ${outcome} Use \`standardize\`, or give scales that are known beforehand as \`penaltyFactor\`.`;
  return [{ code: "unequalUnits", message }];
}
