import {
  drawsOption,
  formerName,
  givenOptions,
  type MatrixLike,
  nullDrawsOption,
  type OptionSchema,
  unusedOptions,
  type Warning,
} from "@selinf/core";
import { type DesignOptions, designOptions } from "@selinf/solvers";
import { type InitialOptions, initialOption } from "../common/initial-fit.js";
import { LASSO_INITIAL } from "../lasso/options.js";
import { type ScoreOptions, scoreOptions } from "../nodewise/nodewise-scores.js";

/** The options of {@link falseNegativeControl}. Those of the debiased lasso apply to regression data only. */
export interface FalseNegativeControlOptions extends ScoreOptions, DesignOptions {
  /** The share of the signals that may be missed. Default: 0.1. */
  epsilon?: number;
  /** The number of signals, if it is known. Default: estimated. */
  signals?: number;
  /** Rounds the estimated number of signals up, which misses fewer at little cost. Default: false. */
  roundUp?: boolean;
  /** The bounding constant c of that estimate. Default: the 1 − `boundLevel` quantile over null draws. */
  bound?: number;
  /** The chance of counting a signal when there is none. Smaller values miss more. Default: 1/√(log p). */
  boundLevel?: number;
  /** Your own null z-scores, as from permutations: a row per draw and a column per effect. Default: drawn from the model. */
  nullDraws?: MatrixLike;
  /** @deprecated Use `nullDraws`. */
  nullZ?: MatrixLike;
  /** The number of null draws. Default: 1,000. */
  draws?: number;
  /** Refits the initial lasso to each null draw, as the paper does, in place of one matrix product. Default: false. */
  refit?: boolean;
  /** The lasso that is corrected. Default: as for `debiasedLasso`. */
  initial?: InitialOptions;
}

export const falseNegativeSchema = {
  epsilon: {
    type: "number",
    above: 0,
    below: 1,
    default: 0.1,
    main: true,
    description: "The share of the signals that may be missed.",
  },
  signals: {
    type: "number",
    atLeast: 0,
    defaultDescription: "estimated",
    description: "The number of signals, if it is known.",
  },
  roundUp: { type: "boolean", default: false, main: true, description: "Round the estimated number of signals up." },
  bound: {
    type: "number",
    defaultDescription: "from null draws",
    description: "The bounding constant of that estimate.",
  },
  boundLevel: {
    type: "number",
    above: 0,
    below: 1,
    defaultDescription: "1/sqrt(log p)",
    description: "The chance of counting a signal when there is none.",
  },
  nullDraws: nullDrawsOption,
  nullZ: formerName("nullDraws", nullDrawsOption),
  draws: { ...drawsOption, default: 1000 },
  refit: { type: "boolean", default: false, description: "Refit the lasso to each null draw." },
  initial: initialOption(LASSO_INITIAL),
  ...scoreOptions,
  ...designOptions,
} as const satisfies OptionSchema<FalseNegativeControlOptions>;

/** Warns of the options that the others, or the kind of data, leave without effect. */
export function unusedInControl(options: FalseNegativeControlOptions | undefined, hasColumns: boolean): Warning[] {
  const given = givenOptions(falseNegativeSchema, options);
  const source = (["signals", "bound", "nullDraws"] as const).find((option) => given[option] !== undefined);
  const since = `\`${source}\` leaves nothing to draw`;
  return unusedOptions(given, [
    { options: given.refit ? ["draws", "refit"] : ["draws"], when: source !== undefined, since },
    {
      options: ["roundUp"],
      when: given.roundUp === true && Number.isInteger(given.signals),
      since: "`signals` is a whole number",
    },
    { options: ["intercept", "standardize"], when: !hasColumns, since: "the data are estimates, not a regression" },
  ]);
}
