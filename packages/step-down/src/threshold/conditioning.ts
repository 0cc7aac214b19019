import { type Conditioning, type Context, InputError, type Interval, nameOf, type Slice } from "@selinf/core";
import { normalLogCdf } from "@selinf/numerics";
import type { ClusteredEstimates } from "../estimates.js";
import { scoreAtLeast } from "../score-set.js";
import { describeThreshold, type ThresholdDetails } from "./describe.js";
import { type IntervalRule, intervalRule } from "./interval-types.js";
import { type ThresholdIntervalsOptions, type ThresholdSettings, thresholdSettings } from "./options.js";
import { SelectedNormal } from "./selected-normal.js";
import type { ThresholdSelection } from "./selector.js";

/** The further fields of a {@link thresholdIntervals} effect. */
export interface ThresholdEffect {
  /** What the interval says about the sign. */
  sign: "positive" | "negative" | "nonNegative" | "nonPositive" | "unsettled";
  /** The interval ends at exactly 0 but leaves it out, which its two numbers cannot say. */
  openAtZero: boolean;
  /** The conditional maximum likelihood estimate. It shrinks towards 0 and is not unbiased. */
  mle: number;
  /** The threshold that the estimate passed, in standard errors. */
  zCutoff: number;
  /** The weight of a quasi-conventional interval, as given or as found from the budget. */
  lengthWeight?: number;
}

/** The half of {@link thresholdIntervals} that conditions each estimate on having passed its threshold. */
export function thresholdIntervalsConditioning(
  options: ThresholdIntervalsOptions = {},
): Conditioning<ClusteredEstimates, ThresholdSelection, ThresholdDetails> {
  const settings = thresholdSettings(options);
  return {
    event: "that the estimate passed its threshold",
    slices: (data, selection, context) => slices(data, selection, settings, context),
    heldFixed: ({ selected }, { index }) => selected.includes(index),
    describe: (data, selection, effects, context) => describeThreshold(data, selection, effects, settings, context),
  };
}

function* slices(
  data: ClusteredEstimates,
  selection: ThresholdSelection,
  settings: ThresholdSettings,
  { alpha, progress }: Context,
): Iterable<Slice<ClusteredEstimates>> {
  if (alpha >= 0.5)
    throw new InputError("invalidOption", `These intervals need an \`alpha\` below 0.5, not ${alpha}.`, "alpha");
  const { selected, zCutoffs, values, standardErrors } = selection;
  const rules = new Map<number, IntervalRule>();
  for (let done = 0; done < selected.length; done++) {
    progress(done / selected.length);
    const index = selected[done];
    const zCutoff = zCutoffs[done];
    const rule = rules.get(zCutoff) ?? intervalRule(settings, zCutoff, alpha, selected.length / values.length);
    rules.set(zCutoff, rule);

    const observed = values[index];
    const sd = standardErrors[index];
    const x = Math.abs(observed) / sd;
    const unit = observed < 0 ? -sd : sd;
    const lower = rule.lower(x);
    const upper = rule.upper(x);
    const interval: Interval = unit > 0 ? [unit * lower, unit * upper] : [unit * upper, unit * lower];
    const openAtZero = lower === 0 && normalLogCdf(-x) - normalLogCdf(-zCutoff) < Math.log(alpha);
    const sign = lower < 0 ? "unsettled" : signOf(unit > 0, lower > 0 || openAtZero);
    const extra: ThresholdEffect = { sign, openAtZero, mle: unit * new SelectedNormal(zCutoff).likeliest(x), zCutoff };
    if (rule.lengthWeight) extra.lengthWeight = rule.lengthWeight;
    yield {
      name: nameOf(data, index),
      index,
      observed,
      law: { family: "normal", sd },
      // Rounding must not push the edge past an estimate that lies on it.
      region: scoreAtLeast(0, 1, Math.min(zCutoff * sd, Math.abs(observed)), true),
      extra,
      interval(): Interval {
        return interval;
      },
      dataAt(value: number): ClusteredEstimates {
        const estimates = Float64Array.from(data.estimates);
        estimates[index] = settings.subjects ? toCorrelation(value) : value;
        return { ...data, estimates };
      },
    };
  }
}

function signOf(upward: boolean, strict: boolean): ThresholdEffect["sign"] {
  if (upward) return strict ? "positive" : "nonNegative";
  return strict ? "negative" : "nonPositive";
}

/** Far out tanh rounds to ±1, which is no longer a correlation that can be transformed. */
function toCorrelation(fisher: number): number {
  return Math.tanh(fisher) * (1 - Number.EPSILON);
}
