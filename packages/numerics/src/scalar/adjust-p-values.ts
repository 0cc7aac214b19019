import { InputError } from "../errors.js";
import { checkProbability } from "./normal.js";

/** Holm and Bonferroni control the familywise error; the other two the false discovery rate. */
export type Adjustment = "holm" | "bonferroni" | "benjaminiHochberg" | "benjaminiYekutieli";

/** For each p-value, in the order given, the smallest level at which the procedure rejects it. */
export function adjustPValues(pValues: ArrayLike<number>, adjustment: Adjustment): number[] {
  const p = Array.from(pValues);
  const m = p.length;
  p.forEach(checkProbability);
  if (adjustment === "bonferroni") return p.map((value) => Math.min(1, m * value));
  const order = p.map((_, i) => i).sort((a, b) => p[a] - p[b]);
  const adjusted = p.slice();
  if (adjustment === "holm") {
    for (let rank = 0, level = 0; rank < m; rank++) {
      level = Math.max(level, Math.min(1, (m - rank) * p[order[rank]]));
      adjusted[order[rank]] = level;
    }
    return adjusted;
  }
  if (adjustment !== "benjaminiHochberg" && adjustment !== "benjaminiYekutieli")
    throw new InputError("invalidOption", `The adjustment "${adjustment}" is unknown.`, "adjustment");
  const factor = adjustment === "benjaminiYekutieli" ? p.reduce((sum, _, i) => sum + 1 / (i + 1), 0) : 1;
  for (let rank = m, level = 1; rank >= 1; rank--) {
    level = Math.min(level, ((factor * m) / rank) * p[order[rank - 1]]);
    adjusted[order[rank - 1]] = level;
  }
  return adjusted;
}
