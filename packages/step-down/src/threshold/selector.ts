import { checkData, type EstimatesData, InputError, nameOf, type Selector } from "@selinf/core";
import { normalQuantile } from "@selinf/numerics";
import { type ClusteredEstimates, spreadOf } from "../estimates.js";
import { rankedScores, rankRule, rejectionCount } from "../rank-rule.js";
import { type ThresholdIntervalsOptions, type ThresholdSettings, thresholdSettings } from "./options.js";

/** The estimates that passed a two-sided threshold. */
export interface ThresholdSelection {
  /** Their indices, ascending. */
  selected: number[];
  /** For each of those, its threshold in standard errors. */
  zCutoffs: number[];
  /** All the estimates on the scale where they are normal: Fisher's, for correlations. */
  values: Float64Array;
  /** All their standard errors on that scale. */
  standardErrors: Float64Array;
  /** Whether the covariance has correlations. */
  correlated: boolean;
}

/** The half of {@link thresholdIntervals} that applies the threshold. */
export function thresholdIntervalsSelector(
  options: ThresholdIntervalsOptions = {},
): Selector<ClusteredEstimates, ThresholdSelection> {
  const settings = thresholdSettings(options);
  return { name: "thresholdIntervals", select: (data) => applyThreshold(checkData(data, "estimates", []), settings) };
}

function applyThreshold(data: EstimatesData, settings: ThresholdSettings): ThresholdSelection {
  const { rule, subjects } = settings;
  const values = subjects ? fisherTransform(data) : data.estimates;
  const { standardErrors, correlations } = subjects
    ? { standardErrors: new Float64Array(values.length).fill(1 / Math.sqrt(subjects - 3)), correlations: undefined }
    : spreadOf(data);
  if (correlations && rule === "benjaminiHochberg") {
    const message =
      'The Benjamini-Hochberg cutoff is valid for independent estimates only. For correlated ones use `multipleTest` with the `rule` "benjaminiHochberg".';
    throw new InputError("correlatedEstimates", message, "rule");
  }
  const scores = values.map((value, i) => Math.abs(value) / standardErrors[i]);
  const cutoff = commonCutoff(scores, settings);
  const compared = rule === "estimate" ? values : scores;
  const selected: number[] = [];
  for (let i = 0; i < values.length; i++) if (Math.abs(compared[i]) >= cutoff) selected.push(i);
  const zCutoffs = selected.map((i) => (rule === "estimate" ? cutoff / standardErrors[i] : cutoff));
  return { selected, zCutoffs, values, standardErrors, correlated: correlations !== undefined };
}

/** On the scale of the estimates for the rule "estimate", and of their z-scores otherwise. */
function commonCutoff(scores: Float64Array, { rule, cutoff, selectionLevel, subjects }: ThresholdSettings): number {
  if (rule === "z") return cutoff;
  if (rule === "estimate") return subjects ? Math.atanh(cutoff) : cutoff;
  if (rule !== "benjaminiHochberg")
    return -normalQuantile(selectionLevel / (rule === "pValue" ? 2 : 2 * scores.length));
  const stepUp = rankRule(rule, scores.length, selectionLevel, true);
  return stepUp.thresholds[rejectionCount(rankedScores(scores, stepUp), stepUp) - 1] ?? Infinity;
}

function fisherTransform(data: EstimatesData): Float64Array {
  if (data.standardErrors || data.covariance) {
    const message = "With `subjects` the standard errors are 1/√(subjects − 3), so give the correlations alone.";
    throw new InputError("invalidOption", message, "subjects");
  }
  return data.estimates.map((correlation, i) => {
    if (Math.abs(correlation) < 1) return Math.atanh(correlation);
    const message = `With \`subjects\` every estimate is a correlation strictly between −1 and 1, but "${nameOf(data, i)}" is ${correlation}.`;
    throw new InputError("invalidData", message, "estimates");
  });
}
