import type { Label, OptionSchema, RowField } from "@selinf/core";
import { designOptions, foldsOption, robustOption, tiesOption } from "@selinf/solvers";
import { type CoefficientOptions, coefficientOptions } from "../common/targets.js";

/** The options of {@link debiasedCox}. */
export interface DebiasedCoxOptions extends CoefficientOptions {
  /** The penalty of −loglik/n + lambda ‖b‖₁, where n counts subjects; or `"cv"` for the best by cross-validation. Default: `"cv"`. */
  lambda?: number | "cv";
  /**
   * How far V times a row of its estimated inverse may be from the identity's row; or `"cv"` for the paper's
   * cross-validation, which tends to choose too much. Default: √(log p/events)/2, raised for a row where that is infeasible.
   */
  gamma?: number | "cv";
  /** V: the outer products of the Schoenfeld residuals, or the information matrix. Default: `"schoenfeld"`. */
  matrix?: "schoenfeld" | "information";
  /** Scales V to a unit diagonal before it is inverted. Default: true. */
  scaled?: boolean;
  /** `"plain"`: θ_jj. `"widened"`: at least 1/V_jj. `"sandwich"`: θ'Vθ. Each is divided by n. Default: `"widened"`. */
  variance?: "widened" | "plain" | "sandwich";
  /** Takes each variance from the subjects' summed scores, in place of `variance`. Default: true where some `id` has more than one event. */
  robust?: boolean;
  /** How events at exactly the same time share their risk set. Default: `"efron"`. */
  ties?: "efron" | "breslow";
  /** For lambda `"cv"`: a number of random folds, which keep subjects whole, or a label per row. Default: 10, or one per subject if there are fewer. */
  folds?: number | ArrayLike<Label>;
  /** Divides each column by its root mean square before the lasso. Results are in your units either way. Default: true. */
  standardize?: boolean;
}

export const COX_FIELDS: readonly RowField[] = ["strata"];

export const coxSchema = {
  ...coefficientOptions,
  lambda: {
    type: "number",
    atLeast: 0,
    choices: ["cv"],
    default: "cv",
    main: true,
    description: "The penalty of the Cox lasso.",
  },
  gamma: {
    type: "number",
    atLeast: 0,
    below: 1,
    choices: ["cv"],
    main: true,
    defaultDescription: "sqrt(log p/events)/2",
    description: "The tolerance of the estimated inverse.",
  },
  matrix: {
    type: "choice",
    choices: ["schoenfeld", "information"],
    default: "schoenfeld",
    description: "The matrix that is inverted.",
  },
  scaled: { type: "boolean", default: true, description: "Scale that matrix to a unit diagonal first." },
  variance: {
    type: "choice",
    choices: ["widened", "plain", "sandwich"],
    default: "widened",
    description: "The form of the variance.",
  },
  robust: {
    ...robustOption,
    defaultDescription: "true where some id has more than one event",
    description: "Allow a subject's events to depend on each other.",
  },
  ties: tiesOption,
  folds: { ...foldsOption, defaultDescription: "10, or one per subject if there are fewer" },
  standardize: designOptions.standardize,
} as const satisfies OptionSchema<DebiasedCoxOptions>;
