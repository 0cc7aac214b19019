import { InputError, toMatrix, toVector } from "@selinf/core";
import type { Settings } from "../options.js";
import { rowOf, type Series } from "../series.js";
import { factorCovariance, mahalanobis } from "./mahalanobis.js";
import type { Statistic } from "./statistic.js";
import type { Stretch } from "./wald-estimator.js";

/** √(h/2 D' G⁻¹ D), for the difference D of the user's estimates and their covariance G. */
export function wald({ values, x }: Series, { window: h, estimator }: Settings): Statistic {
  if (typeof estimator?.estimate !== "function" || typeof estimator.covariance !== "function") {
    const message =
      'The statistic "wald" needs an `estimator` with the functions `estimate` and `covariance`. For means use "waldMean", and for a regression "chow".';
    throw new InputError("missingOption", message, "estimator");
  }
  const stretch = (start: number): Stretch => {
    const indices = Array.from({ length: h }, (_, i) => start + i);
    return { start, values: indices.map((i) => rowOf(values, i)), x: x && indices.map((i) => rowOf(x, i)) };
  };
  const dimension = estimator.estimate(stretch(0))?.length;
  if (!(dimension > 0))
    throw new InputError("invalidOption", "`estimator.estimate` must return a list of numbers.", "estimator");
  return {
    at(position): number {
      const [left, right] = [stretch(position - h), stretch(position)];
      const [before, after] = [left, right].map((half) => toVector(estimator.estimate(half), "estimator.estimate"));
      const covariance = toMatrix(estimator.covariance(left, right), { field: "estimator.covariance" });
      if ([before.length, after.length, covariance.rows, covariance.columns].some((size) => size !== dimension)) {
        const message = `At changepoint ${position}, \`estimator\` must give ${dimension} estimates and a ${dimension} by ${dimension} covariance.`;
        throw new InputError("lengthMismatch", message, "estimator");
      }
      const factor = factorCovariance(
        covariance,
        `The estimator's covariance at changepoint ${position}`,
        "Use a larger `window`.",
      );
      return (
        Math.sqrt(h / 2) *
        mahalanobis(
          factor,
          after.map((value, j) => value - before[j]),
        )
      );
    },
    dimension,
    accuracy: "asymptotic",
    assumptions: [
      "independent observations",
      "estimates that are nearly normal within a window, with a consistent covariance",
    ],
  };
}
