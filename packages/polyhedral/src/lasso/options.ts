import {
  type Label,
  type OptionSchema,
  type ResolvedOptions,
  refuseIf,
  resolveOptions,
  type ShareOptions,
  selectionShareOption,
} from "@selinf/core";
import {
  type DesignOptions,
  designOptions,
  foldsOption,
  lambdaGridOption,
  lambdaOption,
  ridgeOption,
  robustOption,
  type SigmaRule,
  sigmaOption,
  type WeightOptions,
  weightOptions,
} from "@selinf/solvers";
import type { RobustOptions } from "../error-model.js";
import type { AllowedSigns } from "./allowed-signs.js";

/** How the lasso selects. It minimises RSS/(2n) + lambda Σ w|b| + (ridge/2)|b|², as glmnet and scikit-learn do. */
export interface LassoSelectorOptions extends DesignOptions, WeightOptions, RobustOptions {
  /**
   * The penalty, chosen without looking at the response; or `"cv"`, for cross-validation that the inference accounts for.
   * Default: sigma times the mean of ‖X'ε‖∞/n over seeded standard normal ε.
   */
  lambda?: number | "cv";
  /**
   * The noise level or its rule; `"lasso"` takes it from the residuals of this fit, which is a heuristic.
   * Default: `"fullT"` (`"full"` with cross-validation) if the full model leaves 2 degrees of freedom, else `"scaledLasso"`.
   */
  sigma?: SigmaRule | "lasso";
  /**
   * Keeps coefficients on one side of 0: `"positive"` or `"negative"` for all; 1, −1 or 0 (free) for each column; or by
   * name, as in `["dose=positive"]`. It must not depend on the response. Default: all are free.
   */
  allowedSigns?: AllowedSigns;
  /** The elastic net's squared penalty. The targets stay least-squares coefficients. Default: 0. */
  ridge?: number;
  /** For `"cv"`: the candidates, which must not depend on the response. Default: 20 values made from X and sigma. */
  lambdaGrid?: ArrayLike<number>;
  /** For `"cv"`: a number of random folds, or a label per row. Default: 10, or one per row if there are fewer. */
  folds?: number | ArrayLike<Label>;
}

/** What is estimated after the lasso, and what is conditioned on. */
export interface LassoConditioningOptions {
  /**
   * `"model"`: the selected variables. `"signs"`: their signs too, which lengthens the intervals. `"variable"`: only that
   * the variable in question was selected, which gives the shortest, for the full target. `"noisyData"`, with
   * `selectionShare`: the whole noisy copy. Default: `"model"`, but `"noisyData"` for a carved cross-validation of over 50 columns.
   */
  conditioning?: "model" | "signs" | "variable" | "noisyData";
  /**
   * `"partial"`: coefficients in the model of the selected variables. `"full"`: in the model of all columns. With more
   * columns than rows that needs conditioning on the variable, and is a heuristic. Default: `"partial"`, or `"full"` when conditioning on the variable.
   */
  target?: "partial" | "full";
}

/** The options of {@link lasso}. */
export interface LassoOptions extends LassoSelectorOptions, LassoConditioningOptions, ShareOptions {}

const selectorSchema = {
  lambda: {
    ...lambdaOption,
    choices: ["cv"],
    description:
      "The penalty on glmnet's scale, or cv to cross-validate it. With cv or wide data, we recommend `selectionShare` 0.75 from the start.",
  },
  sigma: { ...sigmaOption, choices: [...sigmaOption.choices, "lasso"] },
  robust: robustOption,
  allowedSigns: {
    type: ["choice", "labels"],
    choices: ["positive", "negative"],
    defaultDescription: "all are free",
    description:
      "Keep coefficients on one side of 0: all, or some as dose=positive,age=negative, or 1, -1 or 0 per column.",
  },
  ridge: ridgeOption,
  lambdaGrid: { ...lambdaGridOption, defaultDescription: "20 values from X and sigma" },
  folds: foldsOption,
  ...weightOptions,
  ...designOptions,
} as const satisfies OptionSchema<LassoSelectorOptions>;

const conditioningSchema = {
  conditioning: {
    type: "choice",
    choices: ["model", "signs", "variable", "noisyData"],
    default: "model",
    main: true,
    description:
      "What is conditioned on. A carved cross-validation of over 50 columns takes noisyData unless told otherwise.",
  },
  target: {
    type: "choice",
    choices: ["partial", "full"],
    defaultDescription: "partial, or full when conditioning on the variable",
    description: "Coefficients in the selected model, or in the model of all columns.",
  },
} as const satisfies OptionSchema<LassoConditioningOptions>;

export const lassoSchema: OptionSchema<LassoOptions> = {
  ...selectorSchema,
  selectionShare: { ...selectionShareOption, main: true },
  ...conditioningSchema,
};

export type SelectorSettings = ResolvedOptions<LassoSelectorOptions, typeof selectorSchema>;

export function selectorSettings(options?: LassoSelectorOptions): SelectorSettings {
  const settings = resolveOptions(selectorSchema, options);
  const { lambda, sigma, lambdaGrid } = settings;
  for (const name of ["lambdaGrid", "folds"] as const) {
    refuseIf(lambda !== "cv" && settings[name] !== undefined, name, `is used only when \`lambda\` is "cv"`);
  }
  refuseIf(
    lambda === "cv" && settings.allowedSigns !== undefined,
    "lambda",
    '"cv" cannot go with `allowedSigns`. Give a number, or leave it out',
  );
  refuseIf(lambdaGrid?.length === 0, "lambdaGrid", "is empty. Give some values, or leave it out");
  refuseIf(
    lambda === "cv" && sigma === "fullT",
    "sigma",
    '"fullT" is not valid when `lambda` is "cv", since cross-validation sees the residuals. Use "full" or a known sigma',
  );
  refuseIf(
    lambda === undefined && sigma === "lasso",
    "sigma",
    '"lasso" needs a `lambda`, since the default lambda is made from sigma. Give one, or use "scaledLasso"',
  );
  return settings;
}

export type ConditioningSettings = Required<LassoConditioningOptions> & { carved: boolean };

export function conditioningSettings(options?: LassoConditioningOptions, carved = false): ConditioningSettings {
  const { conditioning, target = conditioning === "variable" ? "full" : "partial" } = resolveOptions(
    conditioningSchema,
    options,
  );
  refuseIf(
    conditioning === "variable" && target === "partial",
    "target",
    'must be "full" when `conditioning` is "variable": a partial coefficient changes its meaning when the other variables change',
  );
  refuseIf(conditioning === "noisyData" && !carved, "conditioning", '"noisyData" needs `selectionShare`');
  return { conditioning, target, carved };
}
