import type { Context, Label, OptionSchema, Selector, SeriesData } from "@selinf/core";
import { type MosumOptions, mosumOptions } from "./detectors/mosum.js";
import { type PeltOptions, peltOptions } from "./detectors/pelt.js";
import { type SeededSegmentationOptions, seededOptions } from "./detectors/seeded-segmentation.js";
import { type WildSegmentationOptions, wildOptions } from "./detectors/wild-segmentation.js";
import { STATISTICS } from "./statistics/catalogue.js";
import type { WaldEstimator } from "./statistics/wald.js";

/** What is compared on the two sides of a changepoint. */
export type StatisticName =
  | "mean"
  | "localT"
  | "localDifference"
  | "maxCusum"
  | "selfNormalised"
  | "neighbour"
  | "wilcoxon"
  | "waldMean"
  | "componentRank"
  | "energy"
  | "score"
  | "chow"
  | "waldRegression"
  | "wald";

/** How the common threshold is found. */
export type Calibration = "simulate" | "scan" | "gumbel" | "bootstrap" | "permutation";

/** A built-in detector. */
export type DetectorName = "seededSegmentation" | "binarySegmentation" | "wildSegmentation" | "pelt" | "mosum";

/** Changepoints, each the number of observations before the change: a list, or an object that holds one. */
export type Proposal =
  | ArrayLike<number>
  | {
      /** The list. */
      changepoints: ArrayLike<number>;
    };

/** Your own way of proposing changepoints. */
export type ProposalFunction = (data: SeriesData, context: Context) => Proposal;

/** The options of {@link tune}. Give at most one of `changepoints`, `changeAfter` and `detector`. */
export interface TuneOptions {
  /**
   * How many observations on each side of a changepoint are compared. Fix it before looking, below the spacing of the
   * changes. Required, except by the statistic `"neighbour"`.
   */
  window?: number;
  /** The changepoints to test, each the number of observations before the change. Default: the detector's. */
  changepoints?: ArrayLike<number> | ProposalFunction;
  /** The same, as the labels of the last observation before each change. Default: the detector's. */
  changeAfter?: readonly Label[];
  /** What proposes changepoints: a name, any selector, or a function. Default: `"seededSegmentation"`. */
  detector?: DetectorName | Selector<SeriesData, Proposal> | ProposalFunction;
  /** The options of a detector that is given by name. Default: its own, with this `sigma` and `window`. */
  detection?: Partial<SeededSegmentationOptions & WildSegmentationOptions & PeltOptions & MosumOptions>;
  /** Default: `"mean"` with a `sigma`, `"chow"` with covariates, `"score"` for several columns, otherwise `"localT"`. */
  statistic?: StatisticName;
  /** How the threshold is found. Each statistic accepts only those that hold its level. Default: the statistic's first. */
  calibration?: Calibration;
  /** For `"mean"`, `"maxCusum"` and `"neighbour"`: the noise's standard deviation. Default: `"mad"`, an estimate. */
  sigma?: number | "mad";
  /** The number of null draws. Default: 1999 for `"simulate"`, otherwise 999. */
  draws?: number;
  /** Adds a column of ones to the covariates `x`. Default: false. */
  intercept?: boolean;
  /** For `"maxCusum"`: how many splits at each end of the window are left out. Default: a fifth of `window`. */
  trim?: number;
  /** For `"wilcoxon"`: orders tied values at random, which keeps the test exact. Default: false, so midranks. */
  breakTies?: boolean;
  /** For `"score"`: how the columns are combined. Default: `"l2"` up to five columns, then `"max"`. */
  norm?: "l2" | "max";
  /** For `"score"`: divides each column by its noise level, so that a noisy one does not set the threshold. Default: false. */
  scaleColumns?: boolean;
  /** For `"score"`: an observation's scores, as `([z]) => z * z`. Default: its values, times its covariates if any. */
  transform?: (values: number[], x: number[]) => number | ArrayLike<number>;
  /** For `"wald"`, which requires it: your own parameter. */
  estimator?: WaldEstimator;
}

export const tuneOptions = {
  window: {
    type: "integer",
    atLeast: 1,
    main: true,
    description: "Required: the observations compared on each side of a changepoint. 10 to 50 is usual.",
  },
  changepoints: {
    type: ["integers", "function"],
    description: "Your own changepoints: the number of observations before each.",
  },
  changeAfter: { type: "labels", description: "Your own changepoints: the label of the last observation before each." },
  detector: {
    type: ["choice", "function"],
    choices: ["seededSegmentation", "binarySegmentation", "wildSegmentation", "pelt", "mosum"],
    defaultDescription: "seededSegmentation",
    main: true,
    description: "What proposes the changepoints.",
  },
  detection: {
    type: "group",
    description: "The detector's options.",
    options: {
      ...seededOptions,
      ...wildOptions,
      ...peltOptions,
      ...mosumOptions,
      window: { ...mosumOptions.window, required: false },
    },
  },
  statistic: {
    type: "choice",
    choices: Object.keys(STATISTICS),
    defaultDescription: "localT; mean with a sigma, chow with covariates, score for several columns",
    main: true,
    description: "What is compared on the two sides.",
  },
  calibration: {
    type: "choice",
    choices: ["simulate", "scan", "gumbel", "bootstrap", "permutation"],
    defaultDescription: "the one that suits the statistic",
    description: "How the threshold is found.",
  },
  sigma: {
    type: "number",
    above: 0,
    choices: ["mad"],
    main: true,
    description: "The noise's standard deviation, or mad to estimate it.",
  },
  draws: {
    type: "integer",
    atLeast: 1,
    atMost: 10_000_000,
    defaultDescription: "1999 for simulate, otherwise 999",
    description: "The number of null draws.",
  },
  intercept: { type: "boolean", description: "Add a column of ones to the covariates." },
  trim: {
    type: "integer",
    atLeast: 0,
    defaultDescription: "a fifth of the window",
    description: "For maxCusum: the splits left out at each end of the window.",
  },
  breakTies: { type: "boolean", description: "For wilcoxon: order tied values at random, which keeps it exact." },
  norm: {
    type: "choice",
    choices: ["l2", "max"],
    defaultDescription: "l2 up to five columns, then max",
    description: "For score: how the columns are combined.",
  },
  scaleColumns: { type: "boolean", description: "For score: divide each column by its noise level." },
  transform: { type: "function", description: "For score: an observation's scores." },
  estimator: { type: "function", description: "For wald: your own parameter." },
} as const satisfies OptionSchema<TuneOptions>;

/** The options, once the series has settled the defaults. The neighbour statistic has a window of 1. */
export type Settings = TuneOptions & { window: number; statistic: StatisticName; calibration: Calibration };
