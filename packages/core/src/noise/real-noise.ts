import { InputError, largestSize, QR } from "@selinf/numerics";
import type { RegressionData } from "../data/shapes.js";
import { remember } from "../data/shared-matrix.js";
import { toMatrix } from "../data/to-matrix.js";
import { toVector } from "../data/to-vector.js";
import { weightedModelMatrix, weightedRows } from "../events/model-matrix.js";
import { type ResponseData, responseOf } from "../events/response.js";
import { show } from "../show.js";
import { describeNoiseLevel, type NoiseDescription, type NoiseUse, type SigmaSource } from "./describe-noise-level.js";
import { scaledLassoSigma } from "./scaled-lasso-sigma.js";

/** What a function may return as the noise level of the real data. */
export type SigmaEstimate =
  | number
  | {
      /** The standard deviation of the errors, at weight 1. It is used as if known. */
      sigma: number;
      /** What the result says of it. Default: that it was estimated, which makes the result asymptotic. */
      description?: NoiseDescription;
    }
  | {
      /** y less the offset and the least-squares fit on all columns, one per row of the data, not weighted. */
      residual: ArrayLike<number>;
      /** Its degrees of freedom: at least 2, or 6 for `carve`. The unknown sigma is then handled exactly. */
      df: number;
      /** What the result says of it. Default: as for `"fullT"`. */
      description?: NoiseDescription;
    };

/**
 * The noise level, or how to find it. The rules are those of the built-in methods, with an intercept:
 * - `"fullT"`: from the least-squares fit on all columns, with a pivot that accounts for the estimate;
 * - `"full"`: the same estimate, used as if known;
 * - `"scaledLasso"`: from the scaled lasso, used as if known. It also works when p > n.
 */
export type SigmaOption<Data> = number | "fullT" | "full" | "scaledLasso" | ((data: Data) => SigmaEstimate);

/** The declaration of a {@link SigmaOption}. */
export const sigmaSpec = {
  type: ["number", "function"],
  choices: ["fullT", "full", "scaledLasso"],
  above: 0,
  description: "The noise's standard deviation, or how to estimate it.",
} as const;

/** The noise level of the real data. */
export interface RealNoise {
  sigma: number;
  /** Absent if a function described its own estimate. */
  rule?: SigmaSource;
  description: NoiseDescription<{ sigma?: number }>;
  /** Set if sigma is to be handled exactly. */
  fullModel?: { residual: Float64Array; df: number };
}

/** A residual below this share of the response is rounding. */
const EXACT_FIT = 1e-13;

function useOf(data: ResponseData): NoiseUse {
  return { weighted: (data as Partial<RegressionData>).caseWeights !== undefined };
}

function fitAllColumns(data: RegressionData): { residual: Float64Array; df: number } {
  const { y, offset, caseWeights, names } = data;
  const { rows, roots } = weightedRows(y.length, caseWeights);
  const factor = (): QR => new QR(weightedModelMatrix(toMatrix(data.x, { names }), { rows }, roots));
  const qr = caseWeights ? factor() : remember(data.x, "QR with an intercept", factor);
  const residual = new Float64Array(y.length);
  const scaled = qr.residual(rows.map((row, i) => (y[row] - (offset?.[row] ?? 0)) * roots[i]));
  for (const [i, row] of rows.entries()) residual[row] = scaled[i] / roots[i];
  return { residual, df: rows.length - qr.rank };
}

function sigmaOfResidual(data: ResponseData, residual: Float64Array, df: number, needed: number): number {
  const { caseWeights } = data as Partial<RegressionData>;
  const response = responseOf(data);
  if (residual.length !== response.length || !Number.isInteger(df)) {
    const message = `The function \`sigma\` must give a residual for each of the ${response.length} rows and a whole \`df\`, not ${residual.length} and ${show(df)}.`;
    throw new InputError("invalidOption", message, "sigma");
  }
  if (df < needed) {
    const message = `To estimate \`sigma\` from the model with all columns takes ${needed} or more residual degrees of freedom here, but it leaves ${Math.max(df, 0)}. Give \`sigma\` as a number, or use "scaledLasso".`;
    throw new InputError("noDegreesOfFreedom", message, "sigma");
  }
  if (largestSize(residual) <= EXACT_FIT * largestSize(response)) {
    const message = "The columns fit `y` exactly, so the noise estimate is zero. Check the data, or give `sigma`.";
    throw new InputError("zeroNoise", message, "y");
  }
  return Math.sqrt(residual.reduce((sum, value, i) => sum + (caseWeights?.[i] ?? 1) * value * value, 0) / df);
}

/** Refuses a `sigma` for estimates. */
export function refuseSigma(sigma: unknown): undefined {
  if (sigma === undefined) return undefined;
  const message = "Estimates take `standardErrors` or `covariance` in the data, not `sigma`.";
  throw new InputError("invalidOption", message, "sigma");
}

/** Applies the option `sigma` to the data. Handling it exactly takes `exactDf` residual degrees of freedom. */
export function realNoise<Data extends ResponseData>(
  data: Data,
  option: SigmaOption<Data>,
  exactDf: number,
): RealNoise {
  const level = (rule: SigmaSource, sigma: number, df?: number, description?: NoiseDescription): RealNoise =>
    description
      ? { sigma, description }
      : { sigma, rule, description: describeNoiseLevel({ sigma, rule, df }, useOf(data)) };
  const exact = (residual: Float64Array, df: number, description?: NoiseDescription): RealNoise => ({
    ...level("fullT", sigmaOfResidual(data, residual, df, exactDf), df, description),
    fullModel: { residual, df },
  });
  if (typeof option === "number") return level("known", option);
  if (typeof option === "string") {
    if (!("x" in data && "y" in data)) {
      const message =
        "`sigma` must be a number or a function, since these data have no `x` and `y` to estimate it from.";
      throw new InputError("invalidOption", message, "sigma");
    }
    if (option === "scaledLasso") {
      const { sigma, df } = scaledLassoSigma(data as RegressionData);
      return level(option, sigma, df);
    }
    const { residual, df } = fitAllColumns(data as RegressionData);
    return option === "fullT" ? exact(residual, df) : level(option, sigmaOfResidual(data, residual, df, 1), df);
  }
  const answer = option(data);
  const found = typeof answer === "object" && answer !== null ? answer : { sigma: answer };
  if ("residual" in found) return exact(toVector(found.residual, "residual"), found.df, found.description);
  const { sigma, description } = found;
  if (typeof sigma === "number" && sigma > 0 && sigma < Infinity)
    return level("function", sigma, undefined, description);
  const message = `\`sigma\`, the noise's standard deviation, must be above 0, but its function gave ${show(answer)}.`;
  throw new InputError("invalidOption", message, "sigma");
}
