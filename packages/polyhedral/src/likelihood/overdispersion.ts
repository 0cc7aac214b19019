import { formatNumber, type Warning } from "@selinf/core";
import { lawTails } from "@selinf/numerics";
import type { LikelihoodPoint } from "@selinf/solvers";
import type { Sample } from "./samples.js";

/** The dispersion must be this large, and this unlikely by chance. */
const LARGE = 1.25;
const LEVEL = 0.002;

/** Tests whether counts of successes vary more between rows than the model of `size` coefficients allows, by Pearson's statistic. */
export function overdispersionWarnings(
  { trials, units, weights }: Sample,
  { residual, variances }: LikelihoodPoint,
  size: number,
): Warning[] {
  if (!trials || units || !variances) return [];
  // A single trial cannot be overdispersed.
  const rows = [...trials.keys()].filter((i) => trials[i] > 1 && variances[i] > 0);
  const df = rows.length * (1 - size / trials.length);
  if (df < 1) return [];
  const pearson = rows.reduce((sum, i) => sum + residual[i] ** 2 / (variances[i] * weights[i]), 0);
  if (pearson <= LARGE * df || lawTails({ family: "chi", df }, Math.sqrt(pearson)).sf >= LEVEL) return [];
  const message = `The counts vary ${formatNumber(pearson / df, 2)} times as much as independent trials would, so the standard errors are too small. Use \`robust\`.`;
  return [{ code: "overdispersion", message }];
}
