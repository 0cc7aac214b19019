import {
  formerName,
  givenOptions,
  InputError,
  type Label,
  type MatrixLike,
  type OptionSchema,
  type ResolvedOptions,
  refuseIf,
  resolveOptions,
  unusedOptions,
  type Warning,
} from "@selinf/core";
import {
  concavityOption,
  type DesignOptions,
  designOptions,
  foldsOption,
  type GlmFamily,
  knownSigmaOption,
  lambdaGridOption,
  resolveConcavity,
} from "@selinf/solvers";

/** An alternative against which power is computed. */
export interface PowerOptions {
  /** By how much each row of the contrast differs from its null value. Default: none, for no power analysis. */
  shift?: ArrayLike<number>;
  /** The test's level. Default: the `alpha` of `infer`. */
  alpha?: number;
  /** The power that `sampleSize` must reach. Default: 0.8. */
  goal?: number;
}

/** The options of {@link partialPenalizedTest}. Give `hypothesis` or `tested`; either must be fixed before seeing the response. */
export interface PartialPenalizedOptions extends DesignOptions {
  /** Linear equations in the columns' names, tested jointly: `"bmi + bp = 0"`. Put an unusual name in backticks or quotes. Required, unless `tested` is given. */
  hypothesis?: string | readonly string[];
  /** The columns, by name or index, that `contrast` is about. Required, unless `hypothesis` is given. */
  tested?: ArrayLike<Label>;
  /** One row per equation, one column per tested column. Default: the identity. */
  contrast?: MatrixLike;
  /** The right-hand side of each equation. Default: zeros. */
  nullValue?: ArrayLike<number>;
  /** The model, with its canonical link. `"quasiPoisson"` is for counts whose variance is any multiple of their mean. Default: `"gaussian"`. */
  family?: GlmFamily | "quasiPoisson";
  /** The penalty on the columns that are not tested. Default: `"scad"`. */
  penalty?: "scad" | "mcp";
  /** The multiple of lambda beyond which the penalty is flat. Default: 3.7 for SCAD, 3 for MCP. */
  concavity?: number;
  /** `"lla"`: reweighted lassos from a lasso start (Jacobson). `"admm"`: as Shi, Song, Chen and Li (2019). Default: `"lla"`. */
  algorithm?: "lla" | "admm";
  /** One penalty for both fits; 0 gives the classical tests. Default: chosen for each fit by `criterion`. */
  lambda?: number;
  /** The candidates for lambda. Default: 88 values that fall by a tenth each, from the largest that matters. */
  lambdaGrid?: ArrayLike<number>;
  /** `"profile"`: (n/2) log deviance, where the dispersion is estimated; it is free of units. `"unit"`: half the deviance, as in the papers. Default: `"profile"` where it exists. */
  criterion?: "profile" | "unit";
  /** The path ends once more untested columns than this are selected. Default: n/log n, or as many as can be fitted. */
  maxSupport?: number;
  /** Refits both models without penalty on the union of their supports. `false` gives the papers' statistics. Default: true. */
  refit?: boolean;
  /** Gaussian and quasi-Poisson only: the dispersion from the full fit for all tests, or the reduced fit's own for the score test. Default: `"full"`. */
  dispersion?: "full" | "separate";
  /** Gaussian only: a known noise level, in place of `dispersion`. Default: none. */
  sigma?: number;
  /** For `"lla"`: the number of reweighted lassos. Default: 2. */
  steps?: number;
  /** For `"lla"`: the lasso that it starts from. Default: see its `lambda`. */
  initial?: {
    /** Its penalty. Default: cross-validated. */
    lambda?: number;
  };
  /** @deprecated Use `initial.lambda`. */
  lambdaLasso?: number;
  /** For `"lla"`: the candidates for `initial.lambda`. Default: falling by 12% each, as far as the error still falls. */
  lassoLambdaGrid?: ArrayLike<number>;
  /** For `"lla"`: a number of random folds, or a label per row. Default: 10, or one per row if there are fewer. */
  folds?: number | ArrayLike<Label>;
  /** For `"lla"`: the lasso start, from the `details` of an earlier test on the same data. Default: fitted. */
  initialCoefficients?: ArrayLike<number>;
  /** For `"admm"`: the weight of the augmented Lagrangian. Default: 1. */
  admmStep?: number;
  /** Asks for the power and sample size against an alternative. Default: none. */
  power?: PowerOptions;
}

export const DEFAULT_GOAL = 0.8;

const initialLambda = {
  type: "number",
  above: 0,
  defaultDescription: "cross-validated",
  description: "The penalty of the lasso start.",
} as const;

export const schema = {
  hypothesis: {
    type: ["texts", "text"],
    main: true,
    description: 'A linear equation in the columns, such as "bmi + bp = 0".',
  },
  tested: { type: "columns", main: true, description: "The columns to test, in place of a hypothesis." },
  contrast: {
    type: "matrix",
    defaultDescription: "the identity",
    description: "One row per equation, one column per tested column.",
  },
  nullValue: { type: "numbers", defaultDescription: "zeros", description: "The right-hand side of each equation." },
  family: {
    type: "choice",
    choices: ["gaussian", "binomial", "poisson", "quasiPoisson"],
    default: "gaussian",
    main: true,
    description: "The model.",
  },
  penalty: {
    type: "choice",
    choices: ["scad", "mcp"],
    default: "scad",
    description: "The penalty on the untested columns.",
  },
  concavity: concavityOption,
  algorithm: { type: "choice", choices: ["lla", "admm"], default: "lla", description: "Reweighted lassos, or ADMM." },
  lambda: {
    type: "number",
    atLeast: 0,
    defaultDescription: "chosen by the criterion",
    description: "The penalty on glmnet's scale.",
  },
  lambdaGrid: {
    type: "numbers",
    atLeast: 0,
    defaultDescription: "88 falling values",
    description: "The candidates for lambda.",
  },
  criterion: {
    type: "choice",
    choices: ["profile", "unit"],
    defaultDescription: "profile if gaussian or quasiPoisson, else unit",
    description: "The information criterion that chooses lambda.",
  },
  maxSupport: {
    type: "integer",
    atLeast: 0,
    defaultDescription: "n/log n",
    description: "The most untested columns to select.",
  },
  refit: { type: "boolean", default: true, description: "Refit both models without penalty on the selected columns." },
  dispersion: {
    type: "choice",
    choices: ["full", "separate"],
    default: "full",
    description: "Which fit gives the score test its variance.",
  },
  sigma: knownSigmaOption,
  steps: {
    type: "integer",
    atLeast: 1,
    default: 2,
    description: "The number of reweighted lassos.",
  },
  initial: { type: "group", options: { lambda: initialLambda }, description: "The lasso start." },
  lambdaLasso: formerName("initial.lambda", initialLambda),
  lassoLambdaGrid: {
    ...lambdaGridOption,
    defaultDescription: "from the data",
    description: "The candidates for the lasso start.",
  },
  folds: foldsOption,
  initialCoefficients: { type: "numbers", description: "The lasso start of an earlier test on the same data." },
  admmStep: {
    type: "number",
    above: 0,
    default: 1,
    description: "The weight of ADMM's augmented Lagrangian.",
  },
  power: {
    type: "group",
    description: "Power and sample size.",
    options: {
      shift: { type: "numbers", description: "Compute the power when each equation is off by this much." },
      alpha: {
        type: "number",
        above: 0,
        below: 1,
        defaultDescription: "alpha",
        description: "The level of the test whose power is computed.",
      },
      goal: {
        type: "number",
        above: 0,
        below: 1,
        default: DEFAULT_GOAL,
        description: "The power that the sample size must reach.",
      },
    },
  },
  ...designOptions,
} as const satisfies OptionSchema<PartialPenalizedOptions>;

/** The quasi-Poisson family is the Poisson `family` with `quasi` set, since the two fit alike. */
export type Settings = ResolvedOptions<PartialPenalizedOptions, typeof schema> & { family: GlmFamily; quasi: boolean };

type Name = keyof PartialPenalizedOptions;

function refuseGiven(given: PartialPenalizedOptions, names: Name[], reason: string): void {
  for (const name of names) refuseIf(given[name] !== undefined, name, reason);
}

function checkAlgorithm(settings: Settings, given: PartialPenalizedOptions): void {
  const { algorithm, penalty, admmStep } = settings;
  const concavity = resolveConcavity(penalty, settings.concavity);
  const search: Name[] = ["lassoLambdaGrid", "folds"];
  const hasLambda = given.initial?.lambda !== undefined;
  if (algorithm === "lla") {
    refuseGiven(given, ["admmStep"], 'is used only when `algorithm` is "admm"');
    if (settings.initialCoefficients) {
      const reason = "has no use beside `initialCoefficients`";
      refuseIf(hasLambda, "initial.lambda", reason);
      refuseGiven(given, search, reason);
    }
    if (hasLambda) refuseGiven(given, search, "has no use beside `initial.lambda`");
    return;
  }
  const onlyLla = 'is used only when `algorithm` is "lla"';
  refuseIf(hasLambda, "initial.lambda", onlyLla);
  refuseGiven(given, ["steps", "initialCoefficients", ...search], onlyLla);
  const least = 1 / (penalty === "scad" ? concavity - 1 : concavity);
  if (admmStep > least) return;
  throw new InputError(
    "invalidOption",
    `\`admmStep\` must be above ${least} for this \`concavity\`, not ${admmStep}.`,
    "admmStep",
  );
}

export function resolveSettings(options?: PartialPenalizedOptions): Settings {
  const given = givenOptions(schema, options);
  const { family, ...rest } = resolveOptions(schema, options);
  const quasi = family === "quasiPoisson";
  const settings: Settings = { ...rest, family: quasi ? "poisson" : family, quasi };
  if (settings.hypothesis !== undefined)
    refuseGiven(given, ["tested", "contrast", "nullValue"], "cannot go with `hypothesis`, which says it all");
  if (!settings.hypothesis?.length && !settings.tested?.length) {
    const message =
      'There is nothing to test. Give a `hypothesis`, such as "bmi + bp = 0", or some columns as `tested`.';
    throw new InputError("missingOption", message, "hypothesis");
  }
  if (family !== "gaussian") refuseGiven(given, ["sigma"], 'is for the "gaussian" `family` only');
  if (family !== "gaussian" && !quasi) {
    const names: Name[] = settings.criterion === "profile" ? ["dispersion", "criterion"] : ["dispersion"];
    refuseGiven(given, names, 'is for the "gaussian" or "quasiPoisson" `family` only');
  }
  if (settings.sigma) refuseGiven(given, ["dispersion"], "has no use beside a known `sigma`");
  if (settings.lambda !== undefined) refuseGiven(given, ["lambdaGrid"], "has no use beside `lambda`");
  for (const name of ["lambdaGrid", "lassoLambdaGrid"] as const) {
    if (settings[name]?.length === 0) refuseGiven(given, [name], "is empty. Give some values, or leave it out");
  }
  if (!settings.power?.shift && (given.power?.alpha ?? given.power?.goal) !== undefined) {
    throw new InputError(
      "missingOption",
      "`power.shift` is needed: the alternative to compute the power against.",
      "power.shift",
    );
  }
  checkAlgorithm(settings, given);
  return settings;
}

/** Warns of the options that the others leave without effect. */
export function unusedInTest(options?: PartialPenalizedOptions): Warning[] {
  const given = givenOptions(schema, options);
  return unusedOptions(given, [
    {
      options: ["criterion", "maxSupport"],
      when: given.lambda !== undefined,
      since: "`lambda` leaves no penalty to choose",
    },
  ]);
}
