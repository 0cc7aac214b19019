import type { DenseMatrix } from "@selinf/core";
import { pooledSigma } from "../noise.js";
import type { Settings } from "../options.js";
import type { Statistic } from "./statistic.js";

/** The noise level of a statistic that takes it as known, and what can be promised with it. */
export function knownSigma(
  values: DenseMatrix,
  { sigma }: Settings,
): Pick<Statistic, "accuracy" | "assumptions" | "warnings"> & { sigma: number } {
  if (typeof sigma === "number")
    return { sigma, accuracy: "exact", assumptions: ["independent normal noise with the given sigma"] };
  const message =
    'Sigma is estimated but treated as known, so false confirmations exceed alpha in a short series, and far exceed it if the noise is not normal. The statistic "localT" needs no sigma.';
  return {
    sigma: pooledSigma(values, "Give `sigma`, or use another `statistic`."),
    accuracy: "asymptotic",
    assumptions: ["independent normal noise of constant variance"],
    warnings: [{ code: "estimatedSigma", message }],
  };
}
