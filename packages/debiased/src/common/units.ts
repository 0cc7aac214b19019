import type { Warning } from "@selinf/core";
import { type Design, quoteColumn, unequalSpreads } from "@selinf/solvers";

/** Columns whose spreads differ by more than this factor are probably in different units. */
const MIXED_UNITS = 10;

/** For a method that does not standardise by default. `consequence` finishes the sentence "…, so ". */
export function unitWarnings(design: Design, consequence: string): Warning[] {
  const unequal = unequalSpreads(design, MIXED_UNITS);
  if (!unequal) return [];
  const message = `The spreads of ${quoteColumn(design, unequal.widest)} and ${quoteColumn(design, unequal.narrowest)} differ more than tenfold, so ${consequence}. Consider \`standardize\`.`;
  return [{ code: "mixedUnits", message }];
}
