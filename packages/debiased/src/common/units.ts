import type { Warning } from "@selinf/core";
import { type Design, quoteColumn, usedColumns } from "@selinf/solvers";

/** Columns whose spreads differ by more than this factor are probably in different units. */
const MIXED_UNITS = 10;

/** For a method that does not standardise by default. `consequence` finishes the sentence "…, so ". */
export function unitWarnings(design: Design, consequence: string): Warning[] {
  const { diagonal } = design.gram;
  const order = usedColumns(design).sort((a, b) => diagonal[a] - diagonal[b]);
  const [least, most] = [order[0], order[order.length - 1]];
  if (diagonal[most] <= MIXED_UNITS ** 2 * diagonal[least]) return [];
  const message = `The spreads of ${quoteColumn(design, most)} and ${quoteColumn(design, least)} differ more than tenfold, so ${consequence}. Consider \`standardize\`.`;
  return [{ code: "mixedUnits", message }];
}
