import { InputError, largestSize, QR } from "@selinf/numerics";
import type { RegressionData } from "../data/shapes.js";
import { remember } from "../data/shared-matrix.js";
import { toMatrix } from "../data/to-matrix.js";
import { toVector } from "../data/to-vector.js";
import { weightedModelMatrix, weightedRows } from "../events/model-matrix.js";
import { type ResponseData, responseOf } from "../events/response.js";
import { describeNoiseLevel, type NoiseDescription, type NoiseUse } from "../noise/describe-noise-level.js";
import { show } from "../show.js";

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
      /** Its degrees of freedom, at least 6. The unknown sigma is then handled exactly. */
      df: number;
      /** What the result says of it. Default: as for `"fullT"`. */
      description?: NoiseDescription;
    };

/** The option `sigma` of `carve`. */
export type CarveSigma<Data> = number | "fullT" | "full" | ((data: Data) => SigmaEstimate);

/** The noise level of the real data. */
export interface RealNoise {
  sigma: number;
  description: NoiseDescription;
  /** Set if sigma is to be handled exactly. */
  fullModel?: { residual: Float64Array; df: number };
}

/** With fewer residual degrees of freedom, the part that carving keeps for inference has too few to condition on. */
export const CARVED_MIN_DF = 6;
/** With fewer, sparing a third of them for the selection visibly lengthens the intervals. */
const FEW_DEGREES = 30;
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

function sigmaOfResidual(data: ResponseData, residual: Float64Array, df: number, rule: "fullT" | "full"): number {
  const { caseWeights } = data as Partial<RegressionData>;
  const response = responseOf(data);
  if (residual.length !== response.length || !Number.isInteger(df)) {
    const message = `The function \`sigma\` must give a residual for each of the ${response.length} rows and a whole \`df\`, not ${residual.length} and ${show(df)}.`;
    throw new InputError("invalidOption", message, "sigma");
  }
  const needed = rule === "fullT" ? CARVED_MIN_DF : 1;
  if (df < needed) {
    const message = `Carving with \`sigma\` "${rule}" needs ${needed} or more residual degrees of freedom, but the model with all columns leaves ${Math.max(df, 0)}. Give \`sigma\` as a number, or by a rule that estimates it from a smaller model.`;
    throw new InputError("noDegreesOfFreedom", message, "sigma");
  }
  if (largestSize(residual) <= EXACT_FIT * largestSize(response)) {
    const message = "The columns fit `y` exactly, so the noise estimate is zero. Check the data, or give `sigma`.";
    throw new InputError("zeroNoise", message, "y");
  }
  return Math.sqrt(residual.reduce((sum, value, i) => sum + (caseWeights?.[i] ?? 1) * value * value, 0) / df);
}

function exactNoise(data: ResponseData, residual: Float64Array, df: number, given?: NoiseDescription): RealNoise {
  const sigma = sigmaOfResidual(data, residual, df, "fullT");
  const description = given ?? describeNoiseLevel({ sigma, rule: "fullT", df }, useOf(data));
  const message = `Sigma is estimated on only ${df} degrees of freedom, which carving shares between selection and inference, so the intervals can be long. They are valid. In a new analysis of so few rows, \`sigma\` "full" keeps them short, at the price of tests that reject too often.`;
  const few = df < FEW_DEGREES ? [{ code: "fewDegreesOfFreedom", message }] : [];
  return {
    sigma,
    fullModel: { residual, df },
    description: { ...description, warnings: [...description.warnings, ...few] },
  };
}

/** Applies the option `sigma` to the real data. */
export function realNoise<Data extends ResponseData>(data: Data, option: CarveSigma<Data> = "fullT"): RealNoise {
  if (typeof option === "number")
    return { sigma: option, description: describeNoiseLevel({ sigma: option, rule: "known" }, useOf(data)) };
  if (typeof option === "string") {
    if (!("x" in data && "y" in data)) {
      const message =
        "`sigma` must be a number or a function, since these data have no `x` and `y` to estimate it from.";
      throw new InputError("invalidOption", message, "sigma");
    }
    const { residual, df } = fitAllColumns(data as RegressionData);
    if (option === "fullT") return exactNoise(data, residual, df);
    const sigma = sigmaOfResidual(data, residual, df, option);
    return { sigma, description: describeNoiseLevel({ sigma, rule: option, df }, useOf(data)) };
  }
  const answer = option(data);
  const found = typeof answer === "object" && answer !== null ? answer : { sigma: answer };
  if ("residual" in found) return exactNoise(data, toVector(found.residual, "residual"), found.df, found.description);
  const { sigma, description } = found;
  if (typeof sigma === "number" && sigma > 0 && sigma < Infinity)
    return { sigma, description: description ?? describeNoiseLevel({ sigma, rule: "function" }, useOf(data)) };
  const message = `The function \`sigma\` must give a number above 0, { sigma } or { residual, df }, not ${show(answer)}.`;
  throw new InputError("invalidOption", message, "sigma");
}
