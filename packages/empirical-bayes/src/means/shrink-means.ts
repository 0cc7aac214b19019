import {
  type Accuracy,
  type Context,
  checkData,
  type Effect,
  type EstimatesData,
  type Findings,
  formatNumber,
  InputError,
  type Method,
  methodOf,
  nameOf,
  toMatrix,
  type Warning,
} from "@selinf/core";
import { mean } from "@selinf/numerics";
import { riskNotes } from "../risk-notes.js";
import { type Binning, edgeBins, integerCubeRoot, labelBins, logBins, widthBins } from "./bins.js";
import { groupLinear, groupLinearSure } from "./group-linear.js";
import { jamesStein } from "./james-stein.js";
import { type MeansEstimator, type MeansSettings, meansSettings, type ShrinkMeansOptions } from "./options.js";
import { parametric } from "./parametric.js";
import { semiparametric } from "./semiparametric.js";
import { type Means, rangeOf, type Shrunken } from "./shrunken.js";

/** The `details` of a {@link shrinkMeans} result. */
export interface ShrinkMeansDetails {
  /** The rule used. */
  estimator: MeansEstimator;
  /** Stein's estimate of the mean squared error per mean. It is noisy, and can be negative. */
  risk: number;
  /** False where the rule was tuned on the same data, so that `risk` is too low on average. */
  riskIsUnbiased: boolean;
  /** The mean squared error of the plain estimates: their mean variance. */
  plainRisk: number;
  /** For a rule with one centre: that centre. */
  mu?: number;
  /** For a parametric rule: the prior variance. */
  gamma?: number;
  /** For a binned rule: the number of bins, empty ones included. */
  bins?: number;
}

/** The further fields of a {@link shrinkMeans} effect. */
export interface ShrunkenMean {
  /** How far it moved towards its centre, from 0 to 1. */
  shrinkage: number;
  /** For a binned rule: its 0-based bin, or −1 for none. */
  bin?: number;
}

const MINIMAX: MeansEstimator[] = ["groupLinear", "groupLinearWidth", "spherical"];
const HEURISTIC: MeansEstimator[] = ["groupLinearSure", "jamesStein", "ml", "moments"];
/** Squares of values beyond this, or of standard errors below its inverse, leave the range of doubles when summed. */
const LARGEST = 1e75;

function variancesOf({ estimates, standardErrors, covariance }: EstimatesData): Float64Array {
  if (!covariance) {
    const variances = new Float64Array(estimates.length).fill(1);
    for (let i = 0; standardErrors && i < variances.length; i++) variances[i] = standardErrors[i] * standardErrors[i];
    return variances;
  }
  const { rows, data } = toMatrix(covariance, { field: "covariance" });
  const fault = data.findIndex((value, at) => (at % (rows + 1) === 0 ? value <= 0 : value !== 0));
  if (fault < 0) return estimates.map((_, i) => data[i * (rows + 1)]);
  const message = `These rules are for independent estimates, so \`covariance\` must be diagonal and positive, but entry (${fault % rows}, ${Math.floor(fault / rows)}) is ${data[fault]}.`;
  throw new InputError("invalidData", message, "covariance");
}

function meansOf(data: EstimatesData): Means {
  const variances = variancesOf(data);
  const [least, most] = rangeOf(variances).map(Math.sqrt);
  if (least > 1 / LARGEST && Math.max(most, ...rangeOf(data.estimates).map(Math.abs)) < LARGEST)
    return { x: data.estimates, variances };
  throw new InputError(
    "outOfRange",
    "The estimates or their standard errors are too large or too small to square. Rescale them.",
    "estimates",
  );
}

function binningOf(
  variances: Float64Array,
  { estimator, bins, binEdges, binLabels, lipschitz }: MeansSettings,
): Binning {
  if (binLabels) return labelBins(binLabels, variances.length);
  if (binEdges) return edgeBins(variances, binEdges);
  if (lipschitz) return widthBins(variances, lipschitz);
  return logBins(variances, estimator === "spherical" ? 1 : (bins ?? integerCubeRoot(variances.length)));
}

function shrink(means: Means, settings: MeansSettings, progress: (fraction: number) => void): Shrunken {
  switch (settings.estimator) {
    case "groupLinear":
    case "groupLinearWidth":
    case "spherical":
      return groupLinear(means, binningOf(means.variances, settings));
    case "groupLinearSure":
      return groupLinearSure(means, settings.maxBins, progress);
    case "jamesStein":
      return jamesStein(means);
    case "semiparametric":
      return semiparametric(means, progress);
    default:
      return parametric(means, settings.estimator, progress);
  }
}

function warningsOf({ shrinkage, bin }: Shrunken): Warning[] {
  const warnings: Warning[] = [];
  if (bin?.includes(-1))
    warnings.push({
      code: "outsideBins",
      message: "Some variances lie outside `binEdges`; those estimates are left as they are.",
    });
  if (shrinkage.every((share) => share === 0))
    warnings.push({
      code: "noShrinkage",
      message: "Nothing was shrunk: the rule needs at least four estimates of similar variance in a bin.",
    });
  return warnings;
}

/** Effects made between two reports of the progress. */
const REPORT_EVERY = 50_000;

function effectsOf(
  data: EstimatesData,
  { variances }: Means,
  { estimates, shrinkage, bin }: Shrunken,
  progress: (fraction: number) => void,
): (Effect & ShrunkenMean)[] {
  const effects = new Array<Effect & ShrunkenMean>(estimates.length);
  for (let index = 0; index < estimates.length; index++) {
    if (index % REPORT_EVERY === 0) progress(index / estimates.length);
    const name = nameOf(data, index);
    const estimate = data.estimates[index];
    const standardError = Math.sqrt(variances[index]);
    const adjustedEstimate = estimates[index];
    effects[index] = bin
      ? { name, index, estimate, standardError, adjustedEstimate, shrinkage: shrinkage[index], bin: bin[index] }
      : { name, index, estimate, standardError, adjustedEstimate, shrinkage: shrinkage[index] };
  }
  return effects;
}

function run(
  input: EstimatesData,
  settings: MeansSettings,
  { progress }: Context,
): Findings<ShrinkMeansDetails, ShrunkenMean> {
  const data = checkData(input, "estimates", []);
  const means = meansOf(data);
  const fit = shrink(means, settings, (fraction) => progress(fraction / 2));
  progress(0.5);
  const { estimator } = settings;
  const { risk, mu, gamma, bins } = fit;
  const accuracy: Accuracy = MINIMAX.includes(estimator)
    ? "exact"
    : HEURISTIC.includes(estimator)
      ? "heuristic"
      : "asymptotic";
  const riskIsUnbiased = accuracy === "exact" || estimator === "jamesStein";
  const plainRisk = mean(means.variances);
  const promise =
    accuracy === "exact" ? " The expected total squared error is never above that of the plain estimates." : "";
  return {
    target: `Each mean, as a point estimate with no interval.${promise}`,
    guarantee: {
      accuracy,
      scope: "none",
      given: "",
      assumptions: ["independent normal estimates with known standard errors"],
    },
    effects: effectsOf(data, means, fit, (fraction) => progress(0.5 + 0.4 * fraction)),
    warnings: warningsOf(fit),
    details: { estimator, risk, riskIsUnbiased, plainRisk, mu, gamma, bins },
    summary: [
      `${means.x.length} means by ${estimator}${(bins ?? 0) > 1 ? `, in ${bins} bins` : ""}${mu === undefined ? "" : `, towards ${formatNumber(mu, 4)}`}`,
      `estimated mean squared error ${formatNumber(risk, 4)}${riskIsUnbiased ? "" : " (optimistic)"}, against ${formatNumber(plainRisk, 4)} unshrunk`,
      ...riskNotes(risk),
    ],
    extraColumns: [{ field: "shrinkage", label: "shrinkage" }],
  };
}

/**
 * Estimates many normal means of unequal precision at once, with less total squared error than the plain estimates
 * (Weinstein 2015). It gives no interval, and promises nothing for any single mean.
 *
 * @example
 * ```ts
 * infer({ estimates, standardErrors }, shrinkMeans()).effects.map((effect) => effect.adjustedEstimate);
 * ```
 */
export function shrinkMeans(options: ShrinkMeansOptions = {}): Method<EstimatesData, ShrinkMeansDetails, ShrunkenMean> {
  const settings = meansSettings(options);
  return methodOf("shrinkMeans", (data, context) => run(data, settings, context));
}
