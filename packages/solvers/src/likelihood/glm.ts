import { describeRow, formatNumber } from "@selinf/core";
import { type DenseMatrix, dot, gather, InputError, mean } from "@selinf/numerics";
import { type Likelihood, type LikelihoodPoint, weightedCrossProduct } from "./likelihood.js";

/** A generalised linear model with its canonical link. */
export type GlmFamily = "gaussian" | "binomial" | "poisson";

/** A {@link LikelihoodPoint} of independent rows. */
export interface GlmPoint extends LikelihoodPoint {
  /** The variance function at each row: the W of X'WX. */
  readonly variances: Float64Array;
}

/** Each family fills in the residuals and variances, and returns the log likelihood. */
type Evaluate = (
  y: Float64Array,
  eta: Float64Array,
  weights: Float64Array,
  residual: Float64Array,
  variances: Float64Array,
) => number;

function gaussian(
  y: Float64Array,
  eta: Float64Array,
  weights: Float64Array,
  residual: Float64Array,
  variances: Float64Array,
): number {
  let total = 0;
  for (let i = 0; i < y.length; i++) {
    residual[i] = weights[i] * (y[i] - eta[i]);
    total -= (residual[i] * (y[i] - eta[i])) / 2;
  }
  variances.set(weights);
  return total;
}

function binomial(
  y: Float64Array,
  eta: Float64Array,
  weights: Float64Array,
  residual: Float64Array,
  variances: Float64Array,
): number {
  let total = 0;
  for (let i = 0; i < y.length; i++) {
    // Each outcome's share is taken with its own small probability, which loses nothing in either tail.
    const odds = Math.exp(-Math.abs(eta[i]));
    const unlikely = eta[i] > 0 ? 1 - y[i] : y[i];
    total -= weights[i] * (unlikely * Math.abs(eta[i]) + Math.log1p(odds));
    residual[i] = ((eta[i] > 0 ? weights[i] : -weights[i]) * ((1 - unlikely) * odds - unlikely)) / (1 + odds);
    variances[i] = (weights[i] * odds) / ((1 + odds) * (1 + odds));
  }
  return total;
}

function poisson(
  y: Float64Array,
  eta: Float64Array,
  weights: Float64Array,
  residual: Float64Array,
  variances: Float64Array,
): number {
  let total = 0;
  for (let i = 0; i < y.length; i++) {
    variances[i] = weights[i] * Math.exp(eta[i]);
    residual[i] = weights[i] * y[i] - variances[i];
    total += weights[i] * y[i] * eta[i] - variances[i];
  }
  return total;
}

const FAMILIES =
  "There are models for numbers (lasso), two classes (logisticLasso), successes of a total (`trials`), counts (poissonLasso) and times (coxLasso), but none for three or more classes: merge them into two";

/** Refuses a response that the family cannot have, naming the row. */
export function checkResponse(family: GlmFamily, y: Float64Array): void {
  if (family === "gaussian") return;
  const row = y.findIndex((value) => (family === "binomial" ? value !== 0 && value !== 1 : value < 0));
  if (row >= 0) {
    const rule = family === "binomial" ? `a binary response must be 0 or 1. ${FAMILIES}` : "a count cannot be negative";
    throw new InputError("invalidResponse", `\`y\` is ${y[row]} at ${describeRow(row)}, but ${rule}.`, "y");
  }
}

function requireFiniteMaximum(family: GlmFamily, y: Float64Array): void {
  const atEdge = (y[0] === 0 && family !== "gaussian") || (y[0] === 1 && family === "binomial");
  if (atEdge && y.every((value) => value === y[0])) {
    const message = `\`y\` is ${y[0]} in every row that is fitted, so the likelihood has no finite maximum.`;
    throw new InputError("constantResponse", message, "y");
  }
}

/** Offsets that differ by more than this make means or odds that differ by more than any real exposures do. */
const MAX_OFFSET_RANGE = { gaussian: Infinity, binomial: 100, poisson: 40 };

function checkOffset(family: GlmFamily, offset: Float64Array): void {
  const [lowest, highest] = [Math.min, Math.max].map((pick) => offset.reduce((found, value) => pick(found, value)));
  if (highest - lowest <= MAX_OFFSET_RANGE[family]) return;
  const message = `\`offset\` is too large: it runs from ${formatNumber(lowest)} to ${formatNumber(highest)}, and the model takes its exponential. If it is an exposure, give its logarithm.`;
  throw new InputError("extremeOffset", message, "offset");
}

function initialIntercept(family: GlmFamily, average: number, offset?: Float64Array): number {
  const linked = { gaussian: average, binomial: Math.log(average / (1 - average)), poisson: Math.log(average) }[family];
  return linked - (offset ? mean(offset) : 0);
}

/** What else a GLM may know of each row. */
export interface GlmRows {
  /** Positive; each multiplies its row's term. Default: all 1. */
  readonly weights?: Float64Array;
  /** Positive; a binomial `y` then counts the successes among so many. Default: all 1. */
  readonly trials?: Float64Array;
}

/**
 * The log likelihood of a GLM: −RSS/2, Σ[yη − log(1 + e^η)] or Σ[yη − e^η], with η including the offset. A response
 * that the family cannot have is an `InputError` that names the row.
 */
export function glmLikelihood(
  family: GlmFamily,
  y: Float64Array,
  offset?: Float64Array,
  { weights, trials }: GlmRows = {},
): Likelihood<GlmPoint> {
  // A row of several trials counts as that many, at its share of successes.
  const response = trials ? y.map((successes, i) => successes / trials[i]) : y;
  const counts = y.map((_, i) => (weights?.[i] ?? 1) * (trials?.[i] ?? 1));
  if (!trials) checkResponse(family, y);
  requireFiniteMaximum(family, response);
  if (offset) checkOffset(family, offset);
  const evaluate: Evaluate = { gaussian, binomial, poisson }[family];
  const count = counts.reduce((sum, weight) => sum + weight, 0);
  return {
    count,
    initialIntercept: initialIntercept(family, dot(counts, response) / count, offset),
    at(predictor: Float64Array): GlmPoint {
      const residual = new Float64Array(y.length);
      const variances = new Float64Array(y.length);
      const eta = offset ? predictor.map((value, i) => value + offset[i]) : predictor;
      return {
        logLikelihood: evaluate(response, eta, counts, residual, variances),
        residual,
        variances,
        information: (x: DenseMatrix): DenseMatrix => weightedCrossProduct(x, variances),
      };
    },
    subset(rows: readonly number[]): Likelihood<GlmPoint> {
      const part = (values?: Float64Array): Float64Array | undefined => values && gather(values, rows);
      return glmLikelihood(family, gather(y, rows), part(offset), { weights: part(weights), trials: part(trials) });
    },
  };
}
