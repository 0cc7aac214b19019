import {
  drawsOption,
  givenOptions,
  type Label,
  type OptionSchema,
  type ResolvedOptions,
  refuseIf,
  resolveOptions,
} from "@selinf/core";
import {
  type DesignOptions,
  designOptions,
  testGroupsOption,
  type WeightOptions,
  weightOptions,
} from "@selinf/solvers";

/** How the square-root lasso selects. It minimises ‖y − Xb‖/√n + lambda Σ w|b|, so lambda has no units. */
export interface SqrtLassoSelectorOptions extends DesignOptions, WeightOptions {
  /**
   * The penalty, chosen without looking at the response; or `"rule"`: `kappa` times the mean of ‖X'ε‖∞/(√n ‖ε‖) over
   * seeded standard normal ε. Default: `"rule"`.
   */
  lambda?: number | "rule";
  /** For the rule: its multiplier. Smaller values select more. Default: 0.8. */
  kappa?: number;
  /** For the rule: the number of draws. Default: 1000. */
  draws?: number;
}

/** What is reported after the square-root lasso. */
export interface SqrtLassoConditioningOptions {
  /**
   * `"gaussian"`: an approximate interval that treats sigma as known. `"exact"`: the exact `confidenceSet`, which can be
   * unbounded or in pieces, with its hull as the interval. The p-values are exact either way. Default: `"gaussian"`.
   */
  intervalType?: "gaussian" | "exact";
  /** The level of the Benjamini-Hochberg discoveries. Default: 0.2. */
  fdr?: number;
  /** Sets of unselected columns, by name or index: each gets an exact test of whether the selected model lacks it. Default: none. */
  testGroups?: readonly ArrayLike<Label>[];
  /** The number of draws for a Monte Carlo test of the largest residual. Default: 0, for no such test. */
  residualDraws?: number;
}

/** The options of {@link sqrtLasso}. */
export interface SqrtLassoOptions extends SqrtLassoSelectorOptions, SqrtLassoConditioningOptions {}

const selectorSchema = {
  lambda: {
    type: "number",
    above: 0,
    choices: ["rule"],
    default: "rule",
    main: true,
    description: "The penalty, which has no units.",
  },
  kappa: {
    type: "number",
    above: 0,
    main: true,
    default: 0.8,
    description: "The rule's multiple of the level of pure noise.",
  },
  draws: { ...drawsOption, default: 1000, description: "The rule's number of draws." },
  ...weightOptions,
  ...designOptions,
} as const satisfies OptionSchema<SqrtLassoSelectorOptions>;

export const conditioningSchema = {
  intervalType: {
    type: "choice",
    choices: ["gaussian", "exact"],
    default: "gaussian",
    main: true,
    description: "An approximate interval, or the exact set, which can be unbounded.",
  },
  fdr: {
    type: "number",
    above: 0,
    below: 1,
    default: 0.2,
    description: "The level of the Benjamini-Hochberg discoveries.",
  },
  testGroups: { ...testGroupsOption, description: "Unselected columns to test together against the selected model." },
  residualDraws: {
    type: "integer",
    atLeast: 0,
    atMost: 100_000_000,
    default: 0,
    description: "Draws for a test of the largest residual.",
  },
} as const satisfies OptionSchema<SqrtLassoConditioningOptions>;

export const sqrtLassoSchema: OptionSchema<SqrtLassoOptions> = { ...selectorSchema, ...conditioningSchema };

export type SelectorSettings = ResolvedOptions<SqrtLassoSelectorOptions, typeof selectorSchema>;
export type ConditioningSettings = ResolvedOptions<SqrtLassoConditioningOptions, typeof conditioningSchema>;

export function selectorSettings(options?: SqrtLassoSelectorOptions): SelectorSettings {
  const settings = resolveOptions(selectorSchema, options);
  const given = givenOptions(selectorSchema, options);
  for (const name of ["kappa", "draws"] as const) {
    refuseIf(settings.lambda !== "rule" && given[name] !== undefined, name, 'is used only when `lambda` is "rule"');
  }
  return settings;
}
