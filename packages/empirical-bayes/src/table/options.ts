import { InputError, type OptionSchema, type ResolvedOptions, resolveOptions } from "@selinf/core";
import { refuseUnread, requireOption } from "../option-checks.js";

/** A rule for estimating the cells of a two-way table. */
export type TableEstimator =
  | "sureWls"
  | "sure"
  | "sureWeighted"
  | "ml"
  | "reml"
  | "fixed"
  | "mainEffectsScalar"
  | "mainEffectsSure"
  | "leastSquares";

/** The options of {@link shrinkTable}. */
export interface ShrinkTableOptions {
  /** The rule. Default: `"sureWls"`, which minimises an unbiased estimate of the squared error over all cells. */
  estimator?: TableEstimator;
  /** The standard deviation of one observation. Default: pooled within cells, or else from the additive fit's residuals. */
  sigma?: number;
  /** Fixes the value that is shrunk towards. Default: chosen by the rule. */
  mu?: number;
  /** For the SURE rules: [least, greatest] for that value. Default: the range of the cell means. */
  muBounds?: ArrayLike<number>;
  /** Fixes the prior standard deviation of the row effects, in units of sigma. Default: chosen by the rule. */
  lambdaA?: number;
  /** The same as `lambdaA`, for the column effects. Default: chosen by the rule. */
  lambdaB?: number;
}

export const shrinkTableOptions = {
  estimator: {
    type: "choice",
    choices: [
      "sureWls",
      "sure",
      "sureWeighted",
      "ml",
      "reml",
      "fixed",
      "mainEffectsScalar",
      "mainEffectsSure",
      "leastSquares",
    ],
    default: "sureWls",
    main: true,
    description: "The shrinkage rule.",
  },
  sigma: {
    type: "number",
    above: 0,
    defaultDescription: "estimated",
    main: true,
    description: "The standard deviation of one observation.",
  },
  mu: {
    type: "number",
    defaultDescription: "chosen by the rule",
    description: "Fixes the value that is shrunk towards.",
  },
  muBounds: {
    type: "numbers",
    defaultDescription: "the range of the cell means",
    description: "For the SURE rules: the least and the greatest mu.",
  },
  lambdaA: {
    type: "number",
    atLeast: 0,
    atMost: 1e4,
    defaultDescription: "chosen by the rule",
    description: "Fixes the prior spread of the row effects, over sigma.",
  },
  lambdaB: {
    type: "number",
    atLeast: 0,
    atMost: 1e4,
    defaultDescription: "chosen by the rule",
    description: "Fixes the prior spread of the column effects, over sigma.",
  },
} as const satisfies OptionSchema<ShrinkTableOptions>;

export type TableSettings = ResolvedOptions<ShrinkTableOptions, typeof shrinkTableOptions>;

export const SURE_RULES: TableEstimator[] = ["sureWls", "sure", "sureWeighted"];

export function tableSettings(options: ShrinkTableOptions): TableSettings {
  const settings = resolveOptions(shrinkTableOptions, options);
  const { estimator, mu, muBounds } = settings;
  const withPrior = [...SURE_RULES, "ml", "reml", "fixed"];
  refuseUnread(settings, {
    mu: withPrior.filter((name) => name !== "reml"),
    lambdaA: withPrior,
    lambdaB: withPrior,
    muBounds: SURE_RULES,
  });
  if (estimator === "fixed")
    for (const option of ["mu", "lambdaA", "lambdaB"] as const) requireOption(settings[option], option, estimator);
  if (muBounds && mu !== undefined)
    throw new InputError("invalidOption", "Give `mu` or `muBounds`, not both.", "muBounds");
  if (muBounds && !(muBounds.length === 2 && muBounds[0] <= muBounds[1]))
    throw new InputError("invalidOption", "`muBounds` must be [least, greatest].", "muBounds");
  return settings;
}
