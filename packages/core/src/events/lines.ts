import { dot, InputError, multiplyVector } from "@selinf/numerics";
import type { Description, Slice } from "../contracts.js";
import { refuseMisnamedFields } from "../data/ignored-fields.js";
import type { EstimatesData, RegressionData } from "../data/shapes.js";
import { toMatrix } from "../data/to-matrix.js";
import { toVector } from "../data/to-vector.js";
import { formatNumber } from "../format/numbers.js";
import { resolveOptions } from "../options/resolve-options.js";
import type { OptionSchema } from "../options/schema.js";
import { show } from "../show.js";
import { type ResponseData, responseOf, withResponse } from "./response.js";
import type { Target } from "./targets.js";

/** What `statedEvent` and `lineSearch` estimate, and under what noise. */
export interface TargetOptions<Data, Selection> {
  /** From `leastSquaresTarget`, `meanTarget` or `contrastTarget`. */
  target: Target<Data, Selection>;
  /**
   * The noise's standard deviation. A function estimates it from the data, which makes the result asymptotic. It is
   * required, except for estimates, which bring their own standard errors or covariance.
   */
  sigma?: number | ((data: Data) => number);
  /** What is conditioned on, in words. Default: "the selection". */
  event?: string;
}

/** The details of a result whose conditioning is `statedEvent` or `lineSearch`. */
export interface TargetDetails {
  /** The noise level used; absent for estimates. */
  sigma?: number;
}

/** The responses that differ from the observed one in a contrast's estimate alone. */
export interface Line<Data> {
  slice: Omit<Slice<Data>, "region">;
  /** A unit step along it raises the estimate by 1. */
  direction: Float64Array;
  /** The data at an offset from the observed estimate. */
  movedBy(offset: number): Data;
}

const targetOptions: OptionSchema = {
  target: {
    type: "object",
    required: true,
    description: "Use leastSquaresTarget(), meanTarget() or contrastTarget().",
  },
  sigma: { type: ["number", "function"], above: 0, description: "The noise's standard deviation." },
  event: { type: "text", description: "What is conditioned on, in words." },
};

export function checkTargetOptions(options: object, more: OptionSchema = {}): void {
  resolveOptions({ ...targetOptions, ...more }, options);
}

function sigmaOf<Data extends ResponseData>(
  data: Data,
  { sigma }: Pick<TargetOptions<Data, never>, "sigma">,
): number | undefined {
  if ("estimates" in data) {
    if (sigma === undefined) return undefined;
    throw new InputError(
      "invalidOption",
      "Estimates take `standardErrors` or `covariance` in the data, not `sigma`.",
      "sigma",
    );
  }
  const value = typeof sigma === "function" ? sigma(data) : sigma;
  if (value !== undefined && value > 0 && value < Infinity) return value;
  const problem = sigma === undefined ? "is required" : `must be above 0, but its function gave ${show(value)}`;
  throw new InputError("invalidOption", `\`sigma\`, the noise's standard deviation, ${problem}.`, "sigma");
}

/** Multiplication by the covariance of the response. */
function covarianceOf(data: ResponseData, sigma = 1): (weights: Float64Array) => Float64Array {
  const { covariance, standardErrors }: Partial<EstimatesData> = "estimates" in data ? data : {};
  const { caseWeights }: Partial<RegressionData> = "y" in data ? data : {};
  if (caseWeights) return (weights) => weights.map((weight, i) => weight && (weight * sigma ** 2) / caseWeights[i]);
  if (covariance === undefined)
    return (weights) => weights.map((weight, i) => weight * (standardErrors?.[i] ?? sigma) ** 2);
  const matrix = toMatrix(covariance, { field: "covariance" });
  return (weights) => multiplyVector(matrix, weights);
}

export function linesOf<Data extends ResponseData, Selection>(
  data: Data,
  selection: Selection,
  options: TargetOptions<Data, Selection>,
): Line<Data>[] {
  if ("offset" in data)
    throw new InputError("invalidData", "Subtract `offset` from `y` before the analysis.", "offset");
  if ("caseWeights" in data && data.caseWeights != null) {
    const message =
      "The noise along a line has one variance, so `caseWeights` would be ignored. Multiply each row by the root of its weight instead.";
    throw new InputError("unsupportedField", message, "caseWeights");
  }
  if ("estimates" in data) refuseMisnamedFields(data, "estimates");
  return contrastLines(data, selection, options.target, sigmaOf(data, options));
}

/** The line of each of a target's contrasts. With an `offset`, they are contrasts of the mean less the offset. */
export function contrastLines<Data extends ResponseData, Selection>(
  data: Data,
  selection: Selection,
  target: Target<Data, Selection>,
  sigma: number | undefined,
): Line<Data>[] {
  const response = responseOf(data);
  const { offset: known }: Partial<RegressionData> = "y" in data ? data : {};
  const unexplained = known ? response.map((value, i) => value - known[i]) : response;
  const timesCovariance = covarianceOf(data, "estimates" in data ? undefined : sigma);
  return Array.from(target.contrasts(data, selection), (contrast, position): Line<Data> => {
    const { name, index = position, nullValue = 0 } = contrast;
    const weights = toVector(contrast.weights, "weights");
    if (weights.length !== response.length) {
      const message = `The contrast ${show(name)} has ${weights.length} weights for ${response.length} observations.`;
      throw new InputError("lengthMismatch", message);
    }
    // Along Ση/(η'Ση), the part of the response that is independent of η'y stays fixed (Lee et al. 2016, section 5).
    const covariances = timesCovariance(weights);
    const variance = dot(weights, covariances);
    if (!(variance > 0 && variance < Infinity))
      throw new InputError(
        "zeroVariance",
        `The contrast ${show(name)} has variance ${variance}; it must be finite and above 0.`,
      );
    const direction = covariances.map((value) => value / variance);
    const observed = dot(weights, unexplained);
    const movedBy = (offset: number): Data =>
      withResponse(
        data,
        response.map((value, i) => value + offset * direction[i]),
      );
    const law = { family: "normal", sd: Math.sqrt(variance), mean: nullValue } as const;
    return { slice: { name, index, observed, law, dataAt: (value) => movedBy(value - observed) }, direction, movedBy };
  });
}

export function describeTarget<Data extends ResponseData, Selection>(
  data: Data,
  options: TargetOptions<Data, Selection>,
): Description<TargetDetails> {
  const sigma = sigmaOf(data, options);
  const estimated = typeof options.sigma === "function";
  const noise =
    sigma === undefined
      ? "normal estimates with known covariance"
      : `independent normal errors with ${estimated ? "a consistently estimated" : "known"} sigma`;
  return {
    target: options.target.description,
    guarantee: { accuracy: estimated ? "asymptotic" : "exact", assumptions: [noise] },
    details: { sigma },
    summary: sigma === undefined ? undefined : [`sigma ${formatNumber(sigma)}`],
  };
}
