import type { OptionSchema, RowField } from "@selinf/core";
import { lambdaOption } from "@selinf/solvers";
import { type CoefficientOptions, coefficientOptions } from "../common/targets.js";

/** The options of {@link debiasedGlm}. It always has an intercept, and standardises the columns. */
export interface DebiasedGlmOptions extends Pick<CoefficientOptions, "columns"> {
  /** `"binomial"` for a response of 0 and 1; `"poisson"` for counts, which may be overdispersed. Default: `"binomial"`. */
  family?: "binomial" | "poisson";
  /** The penalty of the lasso that finds the response's predictors. Default: Φ⁻¹(1 − 0.5/p)/√n times the residuals' root mean square. */
  lambda?: number;
}

export const GLM_FIELDS: readonly RowField[] = ["clusters"];

export const glmSchema = {
  family: {
    type: "choice",
    choices: ["binomial", "poisson"],
    default: "binomial",
    main: true,
    description: "The response: yes or no, or a count.",
  },
  columns: coefficientOptions.columns,
  lambda: { ...lambdaOption, main: false, defaultDescription: "from n, p and the residuals" },
} as const satisfies OptionSchema<DebiasedGlmOptions>;
