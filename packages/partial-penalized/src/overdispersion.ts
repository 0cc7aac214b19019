import { formatNumber, type Warning } from "@selinf/core";
import { lawTails } from "@selinf/numerics";
import type { GlmPoint } from "@selinf/solvers";

/** Low enough that Poisson counts are seldom warned of, although the law below is approximate. */
const WARNING_LEVEL = 0.005;

/** Σ (y − μ)²/V(μ): the residual sum of squares of a linear model. */
export function pearsonSum({ residual, variances }: GlmPoint): number {
  return residual.reduce((total, value, i) => (variances[i] > 0 ? total + value ** 2 / variances[i] : total), 0);
}

/**
 * A Poisson count's (y − μ)² − y has mean 0 and variance 2μ². Divided by μ + 1, its sum is Pearson's statistic for large
 * counts and the score of Dean and Lawless (1989) for small ones. It is referred to the centred chi-square of equal variance.
 */
function excessPValue(y: Float64Array, { residual, variances }: GlmPoint): number {
  let [excess, df] = [0, 0];
  for (const [i, mean] of variances.entries()) {
    excess += (residual[i] ** 2 - y[i]) / (mean + 1);
    df += (mean / (mean + 1)) ** 2;
  }
  return lawTails({ family: "chi", df: Math.max(df, 1) }, Math.sqrt(Math.max(excess + Math.max(df, 1), 0))).sf;
}

/** Warns if the counts vary more about a Poisson fit, with `df` residual degrees of freedom, than its model allows. */
export function overdispersionWarnings(y: Float64Array, point: GlmPoint, df: number): Warning[] {
  const dispersion = pearsonSum(point) / df;
  if (df < 1 || dispersion <= 1 || excessPValue(y, point) > WARNING_LEVEL) return [];
  const message = `The counts vary ${formatNumber(dispersion, 3)} times as much as the Poisson model allows (overdispersion), so the p-values are too small and the intervals should be about ${formatNumber(Math.sqrt(dispersion), 3)} times as long. Set \`family\` to "quasiPoisson".`;
  return [{ code: "overdispersion", message }];
}
