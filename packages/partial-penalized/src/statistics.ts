import { InputError } from "@selinf/core";
import {
  Cholesky,
  column,
  createMatrix,
  crossProduct,
  crossVector,
  type DenseMatrix,
  dot,
  lawTails,
} from "@selinf/numerics";
import { type Design, factorColumns, type GlmPoint, gather, modelColumns, pearsonSum } from "@selinf/solvers";
import type { Hypothesis } from "./hypothesis.js";
import { scaledWeights } from "./model.js";
import type { Settings } from "./options.js";

/** A statistic with its chi-square p-value. */
export interface ChiSquareTest {
  /** The statistic. A likelihood ratio without the refit can be negative; its p-value is then 1. */
  statistic: number;
  /** The upper tail. */
  pValue: number;
  /** Its natural logarithm. */
  logPValue: number;
}

/** The three tests of a hypothesis, and the estimate behind them. */
export interface HypothesisTests {
  /** From the full fit's estimate of the contrast. */
  wald: ChiSquareTest;
  /** From the reduced fit's score. */
  score: ChiSquareTest;
  /** From the two deviances, without the penalties. */
  likelihoodRatio: ChiSquareTest;
  /** The number of equations. */
  df: number;
  /** The Gaussian variance, given or from the full fit, or Pearson's quasi-Poisson dispersion; 1 in the other families. */
  dispersion: number;
  /** The left-hand side of each equation at the full fit. */
  estimate: number[];
  /** Its covariance, by rows. */
  covariance: number[][];
}

/** A fit as the tests see it. */
export interface FinalFit {
  /** Of the design's columns. */
  readonly coefficients: Float64Array;
  /** The tested columns, then the other columns in the fit. */
  readonly columns: number[];
  readonly point: GlmPoint;
}

/** A residual below this share of the response is rounding. */
const EXACT_FIT = 1e-12;

function chiSquareTest(statistic: number, df: number): ChiSquareTest {
  const { sf, logSf } = lawTails({ family: "chi", df }, Math.sqrt(Math.max(statistic, 0)));
  return { statistic, pValue: sf, logPValue: logSf };
}

/** v'A⁻¹v. */
export function inverseForm(factor: Cholesky, vector: ArrayLike<number>): number {
  const half = factor.solveLower(vector);
  return dot(half, half);
}

/** The fit's columns after any intercept, and the factor of their information. */
export function informationOf(design: Design, { columns, point }: FinalFit): { x: DenseMatrix; factor: Cholesky } {
  const x = modelColumns(design.x, columns, design.intercept);
  const indices = design.intercept ? [-1, ...columns] : columns;
  return { x, factor: factorColumns(design, indices, point.information(x), "their coefficients cannot be told apart") };
}

export function estimatesDispersion({ family, sigma, quasi }: Settings): boolean {
  return quasi || (family === "gaussian" && !sigma);
}

function dispersionOf(design: Design, { columns, point }: FinalFit, settings: Settings, spread: number): number {
  const estimated = estimatesDispersion(settings);
  const df = design.n - columns.length - Number(design.intercept);
  if (df < Number(estimated)) {
    const message = `The fit has ${design.n - df} coefficients for ${design.n} rows, which leaves no degrees of freedom. Test fewer columns, or raise \`lambda\`.`;
    throw new InputError("noDegreesOfFreedom", message, "lambda");
  }
  if (!estimated) return (settings.sigma ?? 1) ** 2;
  const variance = pearsonSum(point) / df;
  if (Math.sqrt(variance) > EXACT_FIT * spread) return variance;
  throw new InputError(
    "zeroNoise",
    `The columns fit \`y\` exactly, so the noise estimate is zero. Check the data${settings.quasi ? "" : ", or give `sigma`"}.`,
    "y",
  );
}

/**
 * `spread` is the root mean square of the response, and `known` the factor of {@link informationOf} if it is at hand.
 * The factor that is returned is that of the estimate's covariance.
 */
export function waldTest(
  design: Design,
  hypothesis: Hypothesis,
  full: FinalFit,
  settings: Settings,
  spread: number,
  known?: Cholesky,
): Omit<HypothesisTests, "score" | "likelihoodRatio"> & { factor: Cholesky } {
  const { tested, nullValue } = hypothesis;
  const df = nullValue.length;
  const dispersion = dispersionOf(design, full, settings, spread);
  const weights = scaledWeights(hypothesis, design);
  const estimate = crossVector(weights, gather(full.coefficients, tested));
  const information = known ?? informationOf(design, full).factor;
  // C I⁻¹ C' as the cross product of R'⁻¹ C'.
  const halves = createMatrix(information.size, df);
  for (let k = 0; k < df; k++) {
    column(halves, k).set(column(weights, k), Number(design.intercept));
    information.solveLower(column(halves, k), column(halves, k));
  }
  const covariance = crossProduct(halves);
  for (let at = 0; at < df * df; at++) covariance.data[at] *= dispersion;
  const factor = Cholesky.of(covariance);
  if (!factor)
    throw new InputError(
      "redundantHypothesis",
      "The equations of the hypothesis are too nearly the same. Leave one out.",
      "contrast",
    );
  const departure = estimate.map((value, k) => value - nullValue[k]);
  return {
    wald: chiSquareTest(inverseForm(factor, departure), df),
    df,
    dispersion,
    estimate: Array.from(estimate),
    covariance: Array.from({ length: df }, (_, k) => Array.from(column(covariance, k))),
    factor,
  };
}

/** {@link waldTest}, and the two tests that need the reduced fit. */
export function testHypothesis(
  design: Design,
  hypothesis: Hypothesis,
  { full, reduced }: { full: FinalFit; reduced: FinalFit },
  settings: Settings,
  spread: number,
): { tests: HypothesisTests; factor: Cholesky } {
  const { wald, factor, ...rest } = waldTest(design, hypothesis, full, settings, spread);
  const { df, dispersion } = rest;
  const scoreDispersion =
    settings.dispersion === "separate" ? dispersionOf(design, reduced, settings, spread) : dispersion;
  const { x, factor: information } = informationOf(design, reduced);
  const score = inverseForm(information, crossVector(x, reduced.point.residual)) / scoreDispersion;
  const ratio = (2 * (full.point.logLikelihood - reduced.point.logLikelihood)) / dispersion;
  return {
    tests: { wald, score: chiSquareTest(score, df), likelihoodRatio: chiSquareTest(ratio, df), ...rest },
    factor,
  };
}
