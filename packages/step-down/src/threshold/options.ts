import { givenOptions, InputError, type OptionSchema, resolveOptions } from "@selinf/core";
import { refuseUnless } from "../estimates.js";
import type { IntervalTuning, IntervalType } from "./interval-types.js";

/** Which estimates are reported: by `cutoff` on |z| or on |estimate|, or by a two-sided test at `selectionLevel`. */
export type ThresholdRule = "z" | "estimate" | "pValue" | "bonferroni" | "benjaminiHochberg";

/** The options of {@link thresholdIntervals}. */
export interface ThresholdIntervalsOptions {
  /** How estimates are selected. Default: `"z"` when `cutoff` is given, otherwise `"pValue"`. */
  rule?: ThresholdRule;
  /** For `"z"` and `"estimate"`: the smallest absolute value that is reported. Those rules need it. */
  cutoff?: number;
  /** For the other rules: the level of the test. Default: 0.05. */
  selectionLevel?: number;
  /** The construction of the intervals. Default: `"quasiConventional"`. */
  intervalType?: IntervalType;
  /** For `"quasiConventional"`: a smaller weight settles the sign earlier and costs length. Default: 0.4. */
  lengthWeight?: number;
  /** In place of `lengthWeight`: how many times longer than the shortest an interval may be, say 1.3. Default: none. */
  lengthBudget?: number;
  /** For `"modifiedPratt"`: how many times longer than the shortest its acceptance regions are. Default: 1.4. */
  ratio?: number;
  /** Says that the estimates are Pearson correlations, each from this many subjects. Default: they are not. */
  subjects?: number;
}

export const thresholdIntervalsOptions = {
  rule: {
    type: "choice",
    choices: ["z", "estimate", "pValue", "bonferroni", "benjaminiHochberg"],
    defaultDescription: "z with a cutoff, otherwise pValue",
    main: true,
    description: "How estimates are selected.",
  },
  cutoff: {
    type: "number",
    atLeast: 0,
    main: true,
    description: "For z and estimate: the smallest absolute value reported.",
  },
  selectionLevel: {
    type: "number",
    above: 0,
    below: 1,
    default: 0.05,
    main: true,
    description: "For the other rules: the level of the two-sided test.",
  },
  intervalType: {
    type: "choice",
    choices: ["quasiConventional", "shortest", "modifiedPratt", "equalTailed", "likelihoodRatio", "fcrAdjusted"],
    default: "quasiConventional",
    main: true,
    description: "The construction of the intervals.",
  },
  lengthWeight: {
    type: "number",
    above: 0,
    default: 0.4,
    description: "For quasiConventional: smaller settles the sign earlier and costs length.",
  },
  lengthBudget: {
    type: "number",
    above: 1,
    description: "In place of the weight: how many times longer than the shortest an interval may be.",
  },
  ratio: {
    type: "number",
    atLeast: 1,
    default: 1.4,
    description: "For modifiedPratt: the length of its regions over the shortest.",
  },
  subjects: {
    type: "integer",
    atLeast: 4,
    description: "The estimates are Pearson correlations from this many subjects.",
  },
} as const satisfies OptionSchema<ThresholdIntervalsOptions>;

export interface ThresholdSettings extends IntervalTuning {
  rule: ThresholdRule;
  cutoff: number;
  selectionLevel: number;
  subjects?: number;
}

/** Checks the options, alone and together, and fills in the defaults. */
export function thresholdSettings(options: ThresholdIntervalsOptions): ThresholdSettings {
  const given = givenOptions(thresholdIntervalsOptions, options);
  const settings = resolveOptions(thresholdIntervalsOptions, given);
  const { cutoff, rule = cutoff === undefined ? "pValue" : "z", intervalType } = settings;
  const byCutoff = rule === "z" || rule === "estimate";
  if (byCutoff && cutoff === undefined)
    throw new InputError("missingOption", `The \`rule\` "${rule}" needs a \`cutoff\`.`, "cutoff");
  refuseUnless(byCutoff, cutoff, "cutoff", 'to the rules "z" and "estimate"');
  refuseUnless(!byCutoff, given.selectionLevel, "selectionLevel", "to the rules that take no `cutoff`");
  for (const option of ["lengthWeight", "lengthBudget"] as const)
    refuseUnless(
      intervalType === "quasiConventional",
      given[option],
      option,
      'to the `intervalType` "quasiConventional"',
    );
  refuseUnless(given.lengthBudget === undefined, given.lengthWeight, "lengthWeight", "without `lengthBudget`");
  refuseUnless(intervalType === "modifiedPratt", given.ratio, "ratio", 'to the `intervalType` "modifiedPratt"');
  if (given.subjects && rule === "estimate" && (cutoff ?? 0) >= 1)
    throw new InputError("invalidOption", `A \`cutoff\` on correlations must be below 1, not ${cutoff}.`, "cutoff");
  return { cutoff: 0, ...settings, rule };
}
