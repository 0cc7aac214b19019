import { type DenseMatrix, multiplyVector, withWorkspace } from "@selinf/numerics";
import { factorColumns, gather, type LikelihoodPoint, modelColumns, refit, requireUnique } from "@selinf/solvers";
import type { LikelihoodConditioningOptions } from "./options.js";
import type { LikelihoodSelection } from "./selectors.js";

/** The selected model's coefficients on the prepared design. All entries follow `selected`, after any intercept. */
export interface ModelEstimates {
  /** The estimator that was used: one step wherever the refit is not finite. */
  readonly estimator: "refit" | "oneStep";
  readonly values: Float64Array;
  /** The likelihood at the estimator's own fit. */
  readonly point: LikelihoodPoint;
  /** The inverse information at the estimator's own fit, which is its covariance. */
  readonly covariance: DenseMatrix;
  /** The inverse information at the lasso's fit, which says how that fit moves with the score. */
  readonly lassoCovariance: DenseMatrix;
  /** The selected columns whose coefficients the data send to infinity. */
  readonly separated: number[];
}

/** With K the inverse information at the lasso's fit b, the one-step estimate is b + n K (penalty × sign). */
export function estimateModel(
  { design, model, fit, selected, signs, penalties }: LikelihoodSelection,
  wanted: LikelihoodConditioningOptions["estimator"],
  progress: (fraction: number) => void,
): ModelEstimates {
  requireUnique(design, selected, fit.score, penalties);
  const withLead = (first: number, rest: ArrayLike<number>): number[] => [
    ...(model.intercept ? [first] : []),
    ...Array.from(rest),
  ];
  const covarianceAt = (point: LikelihoodPoint): DenseMatrix => {
    const information = withWorkspace(() => point.information(modelColumns(model.x, selected, model.intercept)));
    return factorColumns(
      design,
      withLead(-1, selected),
      information,
      "their coefficients cannot be told apart",
    ).inverse();
  };
  progress(0);
  const lassoCovariance = covarianceAt(fit.point);
  const { fit: full, separated = [] } = selected.length > 0 ? refit(model, selected, fit, progress) : { fit };
  progress(1);
  if (full && wanted === "refit") {
    const values = Float64Array.from(withLead(full.intercept, gather(full.coefficients, selected)));
    return {
      estimator: "refit",
      values,
      point: full.point,
      covariance: covarianceAt(full.point),
      lassoCovariance,
      separated,
    };
  }
  const pulls = selected.map((j, l) => model.likelihood.count * penalties[j] * signs[l]);
  const start = withLead(fit.intercept, gather(fit.coefficients, selected));
  const values = multiplyVector(lassoCovariance, Float64Array.from(withLead(0, pulls))).map(
    (step, i) => start[i] + step,
  );
  return { estimator: "oneStep", values, point: fit.point, covariance: lassoCovariance, lassoCovariance, separated };
}
