import { type Context, checkData, InputError, type Interval, progressWithin, type Selector } from "@selinf/core";
import { column, mapAffine } from "@selinf/numerics";
import { type ClusteredEstimates, movedEstimates, type Spread, spreadOf } from "../estimates.js";
import { type RankRule, rankRule } from "../rank-rule.js";
import { scoreAtLeast } from "../score-set.js";
import { normalDraws, suppliedDraws } from "./null-draws.js";
import { type MultipleTestOptions, type TestSettings, testSettings } from "./options.js";
import { type Procedure, rankProcedure, setProcedure } from "./procedure.js";
import { romanoWolfThreshold } from "./romano-wolf.js";

/** The outcome of a multiple test, with what is needed to condition on it. */
export interface TestSelection {
  /** The significant effects, ascending. */
  selected: number[];
  /** The test, in words. */
  test: string;
  /** The standard error of every estimate, significant or not. */
  standardErrors: Float64Array;
  /** All the estimates when one is moved to `value`, and the others follow by their covariance with it. */
  estimatesAt(index: number, value: number): Float64Array;
  /**
   * The values of a significant estimate at which all of `required` (significant, and including it) stay significant.
   * Without `required`, those at which the whole outcome stays the same.
   */
  regionOf(index: number, required?: readonly number[]): Interval[];
}

/** The half of {@link multipleTest} that runs the test, on the side given by the context's `alternative`. */
export function multipleTestSelector(options: MultipleTestOptions = {}): Selector<ClusteredEstimates, TestSelection> {
  const settings = testSettings(options);
  return {
    name: "multipleTest",
    select: (data, context) => runTest(checkData(data, "estimates", []), settings, context),
  };
}

function runTest(data: ClusteredEstimates, settings: TestSettings, context: Context): TestSelection {
  const { estimates } = data;
  const spread = spreadOf(data);
  const { standardErrors, correlations } = spread;
  const twoSided = context.alternative === "twoSided";
  const side = context.alternative === "less" ? -1 : 1;
  const values = estimates.map((estimate, h) => (side * estimate) / standardErrors[h]);
  const scores = twoSided ? values.map(Math.abs) : values;
  const procedure = runProcedure(scores, spread, settings, context);

  const slopesOf = (index: number): Float64Array =>
    correlations ? column(correlations, index) : new Float64Array(values.length).fill(1, index, index + 1);
  const offsetsOf = (index: number, required?: readonly number[]): Interval[] => {
    if (!correlations && procedure.loneCutoff)
      return scoreAtLeast(values[index], 1, procedure.loneCutoff(scores[index]), twoSided);
    const lines = { values, slopes: slopesOf(index), twoSided };
    return required ? procedure.stillRejected(lines, required) : procedure.sameOutcome(lines);
  };
  const { rule, selectionLevel, thresholds, direction } = settings;
  return {
    selected: procedure.selected,
    test: thresholds ? `a step-${direction} test with given thresholds` : `${rule} at level ${selectionLevel}`,
    standardErrors,
    regionOf: (index, required) =>
      mapAffine(offsetsOf(index, required), estimates[index], side * standardErrors[index]),
    estimatesAt: (index, value) => movedEstimates(estimates, spread, index, value),
  };
}

function runProcedure(
  scores: Float64Array,
  { correlations }: Spread,
  settings: TestSettings,
  context: Context,
): Procedure {
  const { rule, selectionLevel, thresholds, nullDraws, draws, gamma } = settings;
  const { alternative, random } = context;
  const twoSided = alternative === "twoSided";
  const m = scores.length;
  if (thresholds) return rankProcedure(scores, customRule(thresholds, settings.direction === "up", m, twoSided));
  if (rule !== "romanoWolf") return rankProcedure(scores, rankRule(rule, m, selectionLevel, twoSided, gamma));
  const nulls = nullDraws
    ? suppliedDraws(nullDraws, m)
    : normalDraws(draws, m, correlations, random, progressWithin(context, 0, 0.7).progress);
  const scoreOf = (z: number): number => (twoSided ? Math.abs(z) : alternative === "less" ? -z : z);
  return setProcedure(
    scores,
    romanoWolfThreshold(nulls, selectionLevel, scoreOf, progressWithin(context, 0.7, 1).progress),
  );
}

function customRule(thresholds: ArrayLike<number>, stepsUp: boolean, m: number, twoSided: boolean): RankRule {
  if (thresholds.length !== m) {
    const message = `\`thresholds\` has ${thresholds.length} values, but there are ${m} estimates. Give one per rank.`;
    throw new InputError("lengthMismatch", message, "thresholds");
  }
  if (twoSided && thresholds[m - 1] <= 0)
    throw new InputError("invalidOption", "The `thresholds` of a two-sided test must be above 0.", "thresholds");
  return { thresholds: Float64Array.from(thresholds), stepsUp };
}
