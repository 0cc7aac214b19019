import {
  drawsOption,
  givenOptions,
  type Label,
  type OptionSchema,
  type RowField,
  unusedOptions,
  type Warning,
} from "@selinf/core";
import { type DesignOptions, designOptions, testGroupsOption } from "@selinf/solvers";
import { type InitialDefaults, type InitialOptions, initialOption } from "../common/initial-fit.js";
import { type CoefficientOptions, coefficientOptions } from "../common/targets.js";
import { type ScoreOptions, scoreOptions } from "../nodewise/nodewise-scores.js";

/** The options of {@link debiasedLasso}. */
export interface DebiasedLassoOptions extends CoefficientOptions, ScoreOptions, DesignOptions {
  /** The lasso that is corrected. Default: the scaled lasso; with another, sigma is by `"rss/(n-s-1)"`. */
  initial?: InitialOptions;
  /** Allows the errors unequal variances, as with sampling weights. `clusters` in the data imply it. Default: false. */
  robust?: boolean;
  /** How p-values are adjusted over the reported effects; `"max"` gains from their correlation. Default: `"holm"`. */
  adjustment?: "holm" | "max";
  /** Widens the intervals so that all hold at once. Default: false. */
  joint?: boolean;
  /** Sets of columns, each tested for being all zero by its largest z-score. Default: none. */
  testGroups?: readonly ArrayLike<Label>[];
  /** The null draws behind `"max"`, `joint` and `testGroups`. Default: 10,000. */
  draws?: number;
}

export const LASSO_FIELDS: readonly RowField[] = ["caseWeights", "clusters"];

export const LASSO_INITIAL: InitialDefaults = { lambda: "scaled", sigma: "rss/(n-s-1)" };

export const debiasedLassoSchema = {
  ...coefficientOptions,
  initial: initialOption(LASSO_INITIAL),
  ...scoreOptions,
  robust: { type: "boolean", default: false, main: true, description: "Allow the errors unequal variances." },
  adjustment: {
    type: "choice",
    choices: ["holm", "max"],
    default: "holm",
    description: "How p-values are adjusted for multiplicity.",
  },
  joint: { type: "boolean", default: false, description: "Widen the intervals so that all hold at once." },
  testGroups: testGroupsOption,
  draws: { ...drawsOption, default: 10_000, description: "Null draws for the largest z-score." },
  ...designOptions,
} as const satisfies OptionSchema<DebiasedLassoOptions>;

/** Warns of the options that the others leave without effect. */
export function unusedInLasso(options?: DebiasedLassoOptions): Warning[] {
  const given = givenOptions(debiasedLassoSchema, options);
  return unusedOptions(given, [
    {
      options: ["draws"],
      when: given.adjustment !== "max" && !given.joint && !given.testGroups?.length,
      since: 'only `joint`, `testGroups` and the `adjustment` "max" draw',
    },
  ]);
}
