import type { OptionSchema } from "@selinf/core";
import { type DesignOptions, designOptions, type Ties, type WeightOptions, weightOptions } from "@selinf/solvers";

/** The options of {@link logisticLasso}, which minimises −loglik/n + lambda Σ w|b|. */
export interface LogisticLassoOptions extends DesignOptions, WeightOptions {
  /**
   * The penalty, chosen without looking at the response; a cross-validated one voids the guarantee.
   * Default: the level of pure noise, the mean of ‖X'ε‖∞/n over seeded normal ε as variable as the null model's residuals.
   */
  lambda?: number;
}

/** The options of {@link coxLasso}. Its n is the number of subjects: of distinct `id`s if the data have them, else of rows. */
export interface CoxLassoOptions extends Omit<LogisticLassoOptions, "intercept"> {
  /** How events at exactly the same time share their risk set. Default: `"efron"`. */
  ties?: Ties;
}

const penaltySchema = {
  lambda: {
    type: "number",
    above: 0,
    main: true,
    defaultDescription: "the level of pure noise",
    description: "The penalty on glmnet's scale.",
  },
  ...weightOptions,
} as const;

export const logisticSchema = {
  ...penaltySchema,
  ...designOptions,
} as const satisfies OptionSchema<LogisticLassoOptions>;

export const coxSchema = {
  ...penaltySchema,
  ties: {
    type: "choice",
    choices: ["efron", "breslow"],
    default: "efron",
    description: "The rule for tied event times.",
  },
  standardize: designOptions.standardize,
} as const satisfies OptionSchema<CoxLassoOptions>;
