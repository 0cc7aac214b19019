import { givenOptions, type Label, type OptionSchema, unusedOptions, type Warning } from "@selinf/core";
import { designOptions } from "@selinf/solvers";
import { coefficientOptions } from "../common/targets.js";

/** A least-squares fit whose residual mean square estimates the error variance. */
export interface Refit {
  /** The rows, counted from 0. They should not have helped to choose the columns. */
  rows: ArrayLike<number>;
  /** The columns, by name or index. */
  columns: ArrayLike<Label>;
}

/** How the confidence set of models is built. */
export interface ModelSetOptions {
  /**
   * The columns from which models are formed, chosen without the test rows.
   * Default: all of at most 15, and otherwise Cox and Battey's reduction on the other rows.
   */
  encompassing?: ArrayLike<Label>;
  /** The test rows, counted from 0. Default: a random half after the reduction, and otherwise all. */
  rows?: ArrayLike<number>;
  /** The most columns in a model. Default: 5. */
  maxSize?: number;
  /** A model is kept unless its F test against the encompassing model rejects at this level. Default: 0.01. */
  selectionLevel?: number;
  /** Random arrangements of the reduction; a column must survive half of them. Default: 25. */
  repeats?: number;
}

/** The options of {@link orthogonalTransform}. */
export interface OrthogonalTransformOptions {
  /** The columns to report, by name or index. Default: all. */
  columns?: ArrayLike<Label>;
  /** The price of variance against leakage, in the units of x². Default: 1. */
  delta?: number;
  /**
   * A known noise level, or its rule. `"refit"`: select on each half of the rows and fit on the other.
   * `"encompassing"`: from the encompassing model on the test rows. `"nullEffects"`: from the median z-score, which
   * absorbs typical bias too. Default: `"refit"`.
   */
  sigma?: number | "refit" | "encompassing" | "nullEffects";
  /** For `"refit"`: your own fits, whose residual mean squares are averaged. Default: two, from a random split. */
  fits?: readonly Refit[];
  /** Uses Student's t, for the degrees of freedom behind an estimated sigma. Default: false. */
  studentT?: boolean;
  /** Subtracts a lasso fit first, so that only its errors leak: at this penalty, or `true` for the scaled lasso. Default: false. */
  lassoCorrection?: boolean | number;
  /** A bound on the sum of the other coefficients' sizes. Intervals widen by the most bias that it allows. Default: none. */
  biasBound?: number;
  /** Supposed coefficients, one per column. Each effect then reports its interval's true coverage under them. Default: none. */
  supposedCoefficients?: ArrayLike<number>;
  /** Orthogonalises only against these columns, which must be chosen in advance. Default: all. */
  against?: ArrayLike<Label>;
  /** Finds each column's largest leakage, which costs a pass over x for each. Default: if that takes about a second or less. */
  leakageMax?: boolean;
  /** Lists the small models that fit about as well as the encompassing one. Default: true if `models` is given. */
  modelSet?: boolean;
  /** How that list is built. Default: see each member. */
  models?: ModelSetOptions;
  /** Centres the response and the columns. Default: true. */
  intercept?: boolean;
  /** Scales the columns first. The estimates depend on the columns' units, and so does `delta`. Default: false. */
  standardize?: boolean;
}

export const MODEL_DEFAULTS = { maxSize: 5, selectionLevel: 0.01, repeats: 25 };

const modelOptions: OptionSchema<ModelSetOptions> = {
  encompassing: {
    type: "columns",
    defaultDescription: "all of at most 15, else by reduction",
    description: "The columns from which models are formed.",
  },
  rows: {
    type: "integers",
    atLeast: 0,
    defaultDescription: "a random half after the reduction, else all",
    description: "The test rows, counted from 0.",
  },
  maxSize: {
    type: "integer",
    atLeast: 1,
    atMost: 20_000,
    default: MODEL_DEFAULTS.maxSize,
    description: "The most columns in a model.",
  },
  selectionLevel: {
    type: "number",
    above: 0,
    below: 1,
    default: MODEL_DEFAULTS.selectionLevel,
    description: "The level of each model's F test.",
  },
  repeats: {
    type: "integer",
    atLeast: 1,
    atMost: 10_000_000,
    default: MODEL_DEFAULTS.repeats,
    description: "Random arrangements of the reduction.",
  },
};

export const orthogonalSchema = {
  columns: coefficientOptions.columns,
  delta: { type: "number", above: 0, default: 1, description: "The price of variance against leakage." },
  sigma: {
    type: "number",
    above: 0,
    choices: ["refit", "encompassing", "nullEffects"],
    default: "refit",
    main: true,
    description: "The noise level, or how to estimate it.",
  },
  fits: { type: "object", description: 'Your own fits for the refit rule: [{ "rows": [...], "columns": [...] }].' },
  studentT: { type: "boolean", default: false, description: "Use Student's t for an estimated sigma." },
  lassoCorrection: {
    type: ["boolean", "number"],
    above: 0,
    default: false,
    main: true,
    description: "Subtract a lasso fit first: the scaled lasso, or one at this penalty.",
  },
  biasBound: {
    type: "number",
    atLeast: 0,
    description: "A bound on the sum of the other coefficients' sizes, to widen the intervals by.",
  },
  supposedCoefficients: { type: "numbers", description: "Report each interval's coverage under these coefficients." },
  against: { type: "columns", defaultDescription: "all", description: "Orthogonalise only against these columns." },
  leakageMax: {
    type: "boolean",
    defaultDescription: "where it is quick",
    description: "Find each column's largest leakage.",
  },
  modelSet: { type: "boolean", main: true, description: "List the small models that fit about equally well." },
  models: { type: "group", options: modelOptions, description: "How the set of models is built." },
  intercept: designOptions.intercept,
  standardize: { ...designOptions.standardize, default: false },
} as const satisfies OptionSchema<OrthogonalTransformOptions>;

/** Whether the list of models is wanted: by `modelSet`, or else by any option of `models`. */
export function wantsModelSet(options?: OrthogonalTransformOptions): boolean {
  const { modelSet, models = {} } = givenOptions(orthogonalSchema, options);
  return modelSet ?? Object.keys(models).length > 0;
}

/** Warns of the options that the others leave without effect. */
export function unusedInOrthogonal(options?: OrthogonalTransformOptions): Warning[] {
  const given = givenOptions(orthogonalSchema, options);
  return unusedOptions(given, [
    {
      options: ["models.maxSize", "models.selectionLevel"],
      when: given.modelSet === false,
      since: "`modelSet` is false",
    },
    {
      options: ["models.encompassing", "models.rows", "models.repeats"],
      when: given.modelSet === false && given.sigma !== "encompassing",
      since: '`modelSet` is false and `sigma` is not "encompassing"',
    },
    {
      options: ["models.repeats"],
      when: given.models?.encompassing !== undefined,
      since: "`models.encompassing` takes the place of the reduction",
    },
    {
      options: ["leakageMax"],
      when: given.leakageMax === false && (given.against ?? given.biasBound) !== undefined,
      since: "`against` and `biasBound` need the largest leakage",
    },
  ]);
}
