import {
  drawsOption,
  givenOptions,
  InputError,
  type MatrixLike,
  nullDrawsOption,
  type OptionSchema,
  type ResolvedOptions,
  resolveOptions,
  type ShareOptions,
  selectionShareOption,
} from "@selinf/core";
import { refuseUnless } from "../estimates.js";

/** A multiple test. The last three step up; `romanoWolf` adapts its thresholds to the correlations. */
export type TestRule =
  | "unadjusted"
  | "bonferroni"
  | "sidak"
  | "holm"
  | "sidakHolm"
  | "lehmannRomano"
  | "romanoWolf"
  | "hochberg"
  | "benjaminiHochberg"
  | "benjaminiYekutieli";

/** The options of {@link multipleTest}. The test's side is the `alternative` given to `infer`. */
export interface MultipleTestOptions extends ShareOptions {
  /** The test that decides what is significant. Default: `"holm"`. */
  rule?: TestRule;
  /** That test's level. Default: 0.05. */
  selectionLevel?: number;
  /**
   * What is conditioned on: the test's whole outcome (`"exact"`), each effect's own significance (`"own"`, much
   * shorter under correlation), or the significance of all of `required` (`"superset"`). Default: `"exact"`.
   */
  conditioning?: "exact" | "own" | "superset";
  /**
   * For `"superset"`: the effects, by name or index and fixed before seeing the data, that had to be significant. Only
   * they are reported. Default: those that were significant, which is heuristic.
   */
  required?: readonly (string | number)[];
  /** Makes all the intervals cover together, by dividing alpha among them. Default: false. */
  joint?: boolean;
  /** For `"lehmannRomano"`: the proportion of false discoveries that is tolerated. Default: 0.1. */
  gamma?: number;
  /** In place of `rule`: a nonincreasing z threshold for each rank, from the largest score down. Default: none. */
  thresholds?: ArrayLike<number>;
  /** Whether `thresholds` are used to step down or up. Default: `"down"`. */
  direction?: "down" | "up";
  /** For `"romanoWolf"`: null z-scores, a row per draw and a column per estimate. Default: normal draws. */
  nullDraws?: MatrixLike;
  /** For `"romanoWolf"`: how many null draws to make. Default: 9999. */
  draws?: number;
}

export const multipleTestOptions = {
  rule: {
    type: "choice",
    choices: [
      "unadjusted",
      "bonferroni",
      "sidak",
      "holm",
      "sidakHolm",
      "lehmannRomano",
      "romanoWolf",
      "hochberg",
      "benjaminiHochberg",
      "benjaminiYekutieli",
    ],
    default: "holm",
    main: true,
    description: "The test that decides what is significant.",
  },
  selectionLevel: {
    type: "number",
    above: 0,
    below: 1,
    default: 0.05,
    main: true,
    description: "That test's level.",
  },
  conditioning: {
    type: "choice",
    choices: ["exact", "own", "superset"],
    default: "exact",
    main: true,
    description: "Condition on the whole outcome, on each effect's own significance, or on that of a required set.",
  },
  required: {
    type: "columns",
    defaultDescription: "the significant ones, which is heuristic",
    description: "For superset: the effects, fixed in advance, that had to be significant.",
  },
  joint: { type: "boolean", default: false, description: "Make all the intervals cover together." },
  gamma: {
    type: "number",
    atLeast: 0,
    below: 1,
    default: 0.1,
    description: "For lehmannRomano: the tolerated proportion of false discoveries.",
  },
  thresholds: { type: "numbers", description: "In place of a rule: a z threshold per rank, largest first." },
  direction: {
    type: "choice",
    choices: ["down", "up"],
    default: "down",
    description: "Whether your thresholds step down or up.",
  },
  nullDraws: {
    ...nullDrawsOption,
    defaultDescription: "normal draws",
    description: "For romanoWolf: null z-scores, a row per draw and a column per estimate.",
  },
  draws: { ...drawsOption, default: 9999, description: "For romanoWolf: how many null draws to make." },
  selectionShare: selectionShareOption,
} as const satisfies OptionSchema<MultipleTestOptions>;

export type TestSettings = ResolvedOptions<MultipleTestOptions, typeof multipleTestOptions>;

/** Checks the options, alone and together, and fills in the defaults. */
export function testSettings(options: MultipleTestOptions): TestSettings {
  const given = givenOptions(multipleTestOptions, options);
  const { rule, thresholds, conditioning } = given;
  refuseUnless(false, given.selectionShare, "selectionShare", "to `multipleTest` as a whole, and not to its halves");
  refuseUnless(!thresholds, rule, "rule", "without `thresholds`");
  refuseUnless(!thresholds, given.selectionLevel, "selectionLevel", "without `thresholds`");
  refuseUnless(thresholds !== undefined, given.direction, "direction", "with `thresholds`");
  refuseUnless(rule === "lehmannRomano", given.gamma, "gamma", 'to the `rule` "lehmannRomano"');
  refuseUnless(rule === "romanoWolf", given.nullDraws, "nullDraws", 'to the `rule` "romanoWolf"');
  refuseUnless(
    rule === "romanoWolf" && !given.nullDraws,
    given.draws,
    "draws",
    'to the `rule` "romanoWolf", without `nullDraws`',
  );
  refuseUnless(conditioning === "superset", given.required, "required", 'to the `conditioning` "superset"');
  if (given.required?.length === 0)
    throw new InputError("invalidOption", "`required` must list at least one effect.", "required");
  if (given.joint && conditioning === "own") {
    const message =
      '`joint` needs one event for all effects, but the `conditioning` "own" has one for each. Use "exact".';
    throw new InputError("invalidOption", message, "joint");
  }
  for (let j = 1; thresholds && j < thresholds.length; j++) {
    if (thresholds[j] <= thresholds[j - 1]) continue;
    const message = `\`thresholds\` must not increase, but ${thresholds[j]} follows ${thresholds[j - 1]}. Start with that of the largest score.`;
    throw new InputError("invalidOption", message, "thresholds");
  }
  return resolveOptions(multipleTestOptions, given);
}
