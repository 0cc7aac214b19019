import { formatNumber, type Warning } from "@selinf/core";
import { lawTails } from "@selinf/numerics";
import type { GlmPoint, GlmRows } from "./glm.js";

type Fit = Pick<GlmPoint, "residual" | "variances">;

/** Low enough that clean counts are seldom warned of, although the laws below are approximate. */
const POISSON_LEVEL = 0.005;
const BINOMIAL_LEVEL = 0.002;

/** Σ (y − μ)²/V(μ): the residual sum of squares of a linear model. */
export function pearsonSum({ residual, variances }: Fit): number {
  return residual.reduce((total, value, i) => (variances[i] > 0 ? total + value ** 2 / variances[i] : total), 0);
}

function chiSquareTail(statistic: number, df: number): number {
  return lawTails({ family: "chi", df }, Math.sqrt(Math.max(statistic, 0))).sf;
}

function warningOf(model: string, dispersion: number, advice: string): Warning[] {
  if (dispersion <= 1) return [];
  const message = `The counts vary ${formatNumber(dispersion, 3)} times as much as the ${model} model allows (overdispersion), so the p-values are too small and the intervals should be about ${formatNumber(Math.sqrt(dispersion), 3)} times as long. ${advice}`;
  return [{ code: "overdispersion", message }];
}

/**
 * Warns if counts vary more about a Poisson fit of `size` coefficients than it allows. A count's (y − μ)² − y has mean 0
 * and variance 2μ². Divided by μ + 1, its sum is Pearson's statistic for large counts and the score of Dean and Lawless
 * (1989) for small ones. It is referred to the centred chi-square of equal variance. Any weights count identical rows.
 */
export function poissonDispersionWarnings(
  { residual, variances }: Fit,
  size: number,
  advice: string,
  { weights }: GlmRows = {},
): Warning[] {
  let [excess, spread, rows] = [0, 0, 0];
  for (let i = 0; i < residual.length; i++) {
    const weight = weights?.[i] ?? 1;
    const [error, mean] = [residual[i] / weight, variances[i] / weight];
    excess += (weight * (error ** 2 - error - mean)) / (mean + 1);
    spread += weight * (mean / (mean + 1)) ** 2;
    rows += weight;
  }
  const df = Math.max(spread, 1);
  if (rows - size < 1 || chiSquareTail(excess + df, df) > POISSON_LEVEL) return [];
  return warningOf("Poisson", pearsonSum({ residual, variances }) / (rows - size), advice);
}

/** The same for counts of successes, by Pearson's statistic on the rows of several trials; one trial cannot be overdispersed. */
export function binomialDispersionWarnings(
  { residual, variances }: Fit,
  size: number,
  advice: string,
  { weights, trials }: GlmRows,
): Warning[] {
  const rows = [...residual.keys()].filter((i) => (trials?.[i] ?? 1) > 1 && variances[i] > 0);
  const df = rows.length * (1 - size / residual.length);
  const pearson = rows.reduce((sum, i) => sum + residual[i] ** 2 / (variances[i] * (weights?.[i] ?? 1)), 0);
  return df < 1 || chiSquareTail(pearson, df) > BINOMIAL_LEVEL ? [] : warningOf("binomial", pearson / df, advice);
}
