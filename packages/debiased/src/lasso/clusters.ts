import { type RegressionData, refuseIf } from "@selinf/core";
import { type Design, onDesignRows, type RobustUnits, robustUnits } from "@selinf/solvers";
import type { DebiasedLassoOptions } from "./options.js";

/** The data's clusters, if there are any. The options whose null draws are those of independent rows are then refused. */
export function clustersOf(
  { clusters }: RegressionData,
  design: Design,
  given: DebiasedLassoOptions,
): RobustUnits | undefined {
  if (!clusters) return undefined;
  const problem = "cannot go with `clusters`, since its null draws take the rows as independent";
  refuseIf(given.adjustment === "max", "adjustment", `"max" ${problem}. Use "holm"`);
  refuseIf(given.joint === true, "joint", problem);
  refuseIf((given.testGroups?.length ?? 0) > 0, "testGroups", problem);
  return robustUnits(design.n, onDesignRows(design, clusters), given.robust ?? undefined);
}
