import { formerName, type Label, type OptionSchema } from "@selinf/core";
import { designOptions, foldsOption, knownSigmaOption } from "@selinf/solvers";
import { type CoefficientOptions, coefficientOptions } from "../common/targets.js";

/** The options of {@link doublyDebiased}. */
export interface DoublyDebiasedOptions extends CoefficientOptions {
  /** The share of the singular values that are capped before the initial lasso. Default: 0.5. */
  trim?: number;
  /** The same, before each column is regressed on the others. Default: 0.5. */
  trimNodewise?: number;
  /** The penalty of the initial lasso, or `"cv"` for the smallest cross-validated error. Default: `"cv"`. */
  lambda?: number | "cv";
  /** How each column is regressed on the others. Default: see its `lambda`. */
  nodewise?: {
    /**
     * The penalty: one for all, or one per column in the order of `columns` and then of `contrasts`. `"cv"`
     * cross-validates each, then lowers it until the variance is 25% higher, and costs far more. Default: `"cv"`.
     */
    lambda?: number | ArrayLike<number> | "cv";
  };
  /** @deprecated Use `nodewise.lambda`. */
  lambdaNodewise?: number | ArrayLike<number> | "cv";
  /** For `"cv"`: a number of random folds, or a label per row. Default: 10, or one per row if there are fewer. */
  folds?: number | ArrayLike<Label>;
  /** A known noise level. Default: estimated from the trimmed residuals. */
  sigma?: number;
  /** Raises that estimate for the degrees of freedom that the lasso used, which the paper ignores. Default: false. */
  noiseCorrection?: boolean;
  /** Trims all columns once, in place of all but each target's own. The theory does not cover it. Default: false. */
  sharedTrim?: boolean;
  /** Centres the response and the columns. Default: true. */
  intercept?: boolean;
  /** Scales the columns before trimming, which depends on their units. Set it when those differ. Default: false. */
  standardize?: boolean;
}

const nodewiseLambda = {
  type: ["number", "numbers"],
  atLeast: 0,
  choices: ["cv"],
  default: "cv",
  main: true,
  description: "The nodewise penalty, or one per column.",
} as const;

export const doublySchema = {
  ...coefficientOptions,
  trim: {
    type: "number",
    atLeast: 0,
    below: 1,
    default: 0.5,
    main: true,
    description: "The share of singular values that are capped for the initial lasso.",
  },
  trimNodewise: { type: "number", atLeast: 0, below: 1, default: 0.5, description: "The same for the nodewise fits." },
  lambda: {
    type: "number",
    atLeast: 0,
    choices: ["cv"],
    default: "cv",
    main: true,
    description: "The penalty of the initial lasso.",
  },
  nodewise: {
    type: "group",
    options: { lambda: nodewiseLambda },
    description: "The regressions of each column on the others.",
  },
  lambdaNodewise: formerName("nodewise.lambda", nodewiseLambda),
  folds: foldsOption,
  sigma: knownSigmaOption,
  noiseCorrection: {
    type: "boolean",
    default: false,
    description: "Correct the noise estimate for the lasso's degrees of freedom.",
  },
  sharedTrim: { type: "boolean", default: false, description: "Use one trim for all columns, as an approximation." },
  intercept: designOptions.intercept,
  standardize: { ...designOptions.standardize, default: false, main: true },
} as const satisfies OptionSchema<DoublyDebiasedOptions>;
