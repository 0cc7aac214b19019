import { column, dot, multiplyVector } from "@selinf/numerics";
import { type RobustError, robustError, scatter, unitProducts } from "@selinf/solvers";
import type { ModelEstimates } from "./estimates.js";
import type { LikelihoodSelection } from "./selectors.js";

/**
 * The sandwich error of the k-th selected coefficient; undefined unless the errors are robust. With R the inverse
 * information, each row moves the estimate by its score in the column z = X R e_k.
 */
export function sandwichError(
  { family, model, selected, sample }: LikelihoodSelection,
  { point, covariance }: ModelEstimates,
  k: number,
): RobustError | undefined {
  const { residual, variances } = point;
  if (!sample?.units || !variances) return undefined;
  const { units, weights } = sample;
  const lead = Number(model.intercept);
  const slopes = multiplyVector(
    model.x,
    scatter(selected, column(covariance, lead + k).subarray(lead), model.x.columns),
  );
  // The intercept's part of z is what centres it, and a Cox model is blind to a shift.
  const center =
    model.intercept || family === "cox" ? dot(variances, slopes) / variances.reduce((sum, value) => sum + value) : 0;
  const z = slopes.map((value) => value - center);
  const scores = point.rowScores?.(z) ?? z.map((value, i) => value * residual[i]);
  const { standardError, df } = robustError(
    unitProducts(units, scores, new Float64Array(z.length).fill(1)),
    unitProducts(
      units,
      weights,
      z.map((value, i) => variances[i] * value * value),
    ),
  );
  // Residuals at the fit are too small, the more so the fewer units there are per coefficient.
  const { count } = units;
  return { standardError: (standardError * count) / Math.max(count - selected.length - 1, count / 2), df };
}
