import { factorColumns } from "../design/collinearity.js";
import type { Design } from "../design/design.js";

/** A left-out column this close to its penalty may be a copy of a selected one. */
const ON_BOUNDARY = 1e-8;

/** Refuses a lasso fit in which a column ties with the active ones and depends on them: it could have taken their place. */
export function requireUnique(
  design: Design,
  active: readonly number[],
  correlations: Float64Array,
  penalties: Float64Array,
): void {
  for (let j = 0; j < design.p; j++) {
    if (Math.abs(correlations[j]) < (1 - ON_BOUNDARY) * penalties[j] || active.includes(j)) continue;
    if (design.gram.diagonal[j] === 0) continue;
    const columns = [...active, j].sort((a, b) => a - b);
    factorColumns(design, columns, design.gram.block(columns, columns), "the lasso cannot choose between them");
  }
}
