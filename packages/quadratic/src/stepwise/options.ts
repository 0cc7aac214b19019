import {
  givenOptions,
  InputError,
  type OptionSchema,
  type ResolvedOptions,
  resolveOptions,
  unusedOptions,
  type Warning,
} from "@selinf/core";
import { designOptions, sigmaOption } from "@selinf/solvers";
import { type ModeOptions, modeSchema } from "../group-tests.js";
import type { GroupSigma } from "../noise.js";

/** How group stepwise selects. */
export interface GroupStepwiseSelectorOptions {
  /** The noise level or its rule, for chi tests; an estimate makes them asymptotic. Default: none, which gives F tests. */
  sigma?: GroupSigma;
  /**
   * Each step minimises RSS + k sigma² df (`"knownVariance"`) or RSS × exp(k df/n) (`"unknownVariance"`).
   * Default: by whether `sigma` is given.
   */
  criterion?: "knownVariance" | "unknownVariance";
  /** k, the price of a degree of freedom: 2 for `"aic"`, log n for `"bic"` and 2 log p for `"ric"`. Default: `"aic"`. */
  sizePenalty?: number | "aic" | "bic" | "ric";
  /** The most steps to take. Default: the number of groups. */
  maxSteps?: number;
  /**
   * Stops once the criterion has risen this many times in a row; 0 never stops early.
   * Default: 1, or 0 with `maxSteps` or sequential tests.
   */
  stopAfter?: number;
  /** Leaves in the model the last groups, whose rises stopped the path. Default: false. */
  keepTrailing?: boolean;
  /** Keeps an intercept in every model. Default: true. */
  intercept?: boolean;
}

/** The options of {@link groupStepwise}. */
export interface GroupStepwiseOptions extends GroupStepwiseSelectorOptions, ModeOptions {}

const selectorSchema = {
  sigma: {
    ...sigmaOption,
    choices: ["full", "scaledLasso"],
    defaultDescription: "unknown, with F tests",
    description: "The noise level, or how to estimate it, for chi tests.",
  },
  sizePenalty: {
    type: "number",
    atLeast: 0,
    choices: ["aic", "bic", "ric"],
    default: "aic",
    main: true,
    description: "The price of a degree of freedom.",
  },
  maxSteps: {
    type: "integer",
    atLeast: 1,
    main: true,
    defaultDescription: "the number of groups",
    description: "The most steps to take.",
  },
  stopAfter: {
    type: "integer",
    atLeast: 0,
    defaultDescription: "1, or 0 with maxSteps or sequential tests",
    description: "Stop after this many rises of the criterion in a row; 0 never stops early.",
  },
  keepTrailing: { type: "boolean", default: false, description: "Keep the groups whose rises stopped the path." },
  criterion: {
    type: "choice",
    choices: ["knownVariance", "unknownVariance"],
    defaultDescription: "by whether sigma is given",
    description: "The form of the criterion.",
  },
  intercept: designOptions.intercept,
} as const satisfies OptionSchema<GroupStepwiseSelectorOptions>;

export const stepwiseSchema = {
  ...selectorSchema,
  ...modeSchema,
} as const satisfies OptionSchema<GroupStepwiseOptions>;

export type StepwiseSettings = ResolvedOptions<GroupStepwiseSelectorOptions, typeof selectorSchema> &
  Required<Pick<GroupStepwiseSelectorOptions, "criterion" | "stopAfter">>;

export function stepwiseSettings(options?: GroupStepwiseSelectorOptions): StepwiseSettings {
  const settings = resolveOptions(selectorSchema, options);
  const { sigma, maxSteps, criterion = sigma === undefined ? "unknownVariance" : "knownVariance" } = settings;
  if (criterion === "knownVariance" && sigma === undefined) {
    throw new InputError(
      "missingOption",
      '`criterion` "knownVariance" needs `sigma`. Give it, or use "unknownVariance".',
      "sigma",
    );
  }
  return { ...settings, criterion, stopAfter: settings.stopAfter ?? (maxSteps === undefined ? 1 : 0) };
}

export function refuseSequentialStop(mode: ModeOptions["mode"], stopAfter: number): void {
  if (mode !== "sequential" || stopAfter === 0) return;
  const message =
    "Sequential tests do not account for a stop rule. Set `stopAfter` to 0, and limit the path with `maxSteps`.";
  throw new InputError("invalidOption", message, "stopAfter");
}

/** Warns of the options that the others leave without effect. */
export function unusedInStepwise(options?: GroupStepwiseSelectorOptions): Warning[] {
  const given = givenOptions(selectorSchema, options);
  return unusedOptions(given, [
    {
      options: ["keepTrailing"],
      when: given.keepTrailing === true && stepwiseSettings(options).stopAfter === 0,
      since: "no rises stop the path while `stopAfter` is 0",
    },
  ]);
}
