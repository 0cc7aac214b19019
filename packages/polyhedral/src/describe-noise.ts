import { type Accuracy, formatNumber, type Guarantee, type OptionSpec, type Warning } from "@selinf/core";
import { type Noise, plugInWarnings } from "@selinf/solvers";

/** The noise level that a result used. */
export interface NoiseDetails {
  /** The standard deviation of the errors, given or estimated. */
  sigma: number;
  /** Where it came from. */
  sigmaRule: Noise["rule"];
  /** The residual degrees of freedom behind an estimate. */
  df?: number;
}

export const PARTIAL_TARGET =
  "The least-squares coefficient of each selected variable, in the model of the selected variables.";

const SIGMA_DEFAULT = '"fullT" if the full model leaves 2 degrees of freedom, else "scaledLasso"';

export const sigmaOption = {
  type: "number",
  above: 0,
  choices: ["fullT", "full", "scaledLasso"],
  main: true,
  defaultDescription: SIGMA_DEFAULT,
  description: "The noise level, or how to estimate it.",
} as const satisfies OptionSpec;

interface NoiseDescription {
  guarantee: Partial<Guarantee>;
  warnings: Warning[];
  details: NoiseDetails;
  summary: string;
}

/** What a noise level allows a result to claim. `steersSelection` says that the selection used sigma too. */
export function describeNoise(noise: Noise, steersSelection: boolean, advice: string): NoiseDescription {
  const { sigma, rule, df } = noise;
  const exact = rule === "known" || (rule === "fullT" && !steersSelection);
  const accuracy: Accuracy = exact ? "exact" : rule === "lasso" ? "heuristic" : "asymptotic";
  const linear = "a mean that is linear in all the columns";
  const sparse = "a sparse linear mean, so that sigma is estimated well";
  const [source, assumption] = {
    known: ["given", "the given sigma"],
    fullT: [`full model, ${df} df, t pivot`, linear],
    full: [`full model, ${df} df`, linear],
    scaledLasso: ["scaled lasso", sparse],
    lasso: ["lasso residuals", sparse],
  }[rule];
  return {
    guarantee: { accuracy, assumptions: ["independent normal errors of equal variance", assumption] },
    warnings: exact ? [] : plugInWarnings(noise, advice),
    details: { sigma, sigmaRule: rule, df },
    summary: `sigma ${formatNumber(sigma, 5)} (${source})`,
  };
}
