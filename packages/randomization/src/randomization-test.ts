import {
  type Alternative,
  type Context,
  checkData,
  type Findings,
  InputError,
  type Label,
  type Method,
  methodOf,
  type PValue,
  progressWithin,
  sidedPValue,
  type TrialData,
} from "@selinf/core";
import { curveOf, type PValueCurve, plainDifference, whyNoEffectSize } from "./confidence/curve.js";
import { reportCurve } from "./confidence/report-curve.js";
import { describeSampler, diagnosticsOf, type SamplerDiagnostics, samplerWarnings } from "./diagnostics.js";
import { buildModel, type Model, splitModel, withoutDecisions } from "./model/model.js";
import { type Question, questionOf } from "./model/question.js";
import { Trial } from "./model/trial.js";
import { type RandomizationTestOptions, type Settings, settingsOf, unusedInTest } from "./options.js";
import type { Tally } from "./samplers/tally.js";
import { tallyAll } from "./samplers/tally-all.js";

/** The `details` of a {@link randomizationTest} result. */
export interface RandomizationDetails extends SamplerDiagnostics {
  /** What the rules decided, in order. */
  decisions: Label[];
  /** The arm under test. */
  treated: Label;
  /** The arm that it is compared with. */
  control: Label;
  /** The groups under test, unless the test is about all units or a list of them. */
  groups?: Label[];
  /** The number of units whose arms were rerandomised. */
  freeUnits: number;
  /** If exact, and with `comparisons`: the chance of these decisions under the null, given the other units' arms. */
  selectionProbability?: number;
  /** Unless there is no confidence set. */
  curve?: PValueCurve;
}

/** The further field of a {@link randomizationTest} effect. */
export interface RandomizationEffect {
  /** The p-value from only the stages that no decision read, if there are any. It is valid, and usually weaker. */
  splitPValue?: number;
}

const ASSUMPTIONS = [
  "the design states the randomisation that was used",
  "every look at the data that shaped the trial is a declared decision",
  "no unit's arm affects another's outcome",
];

const GRID_ASSUMPTION = "for the interval, a grid too fine to miss a piece of the confidence set";

function sided({ greater, less, atLeast, atMost, total }: Tally, alternative: Alternative): PValue {
  const [logSf, logCdf] = [atLeast, atMost].map((mass) => Math.min(0, mass.log - total.log));
  return sidedPValue({ sf: greater, cdf: less, logSf, logCdf }, alternative);
}

function wantsCurve(model: Model, { nullValue, confidence, grid, gridPoints }: Settings): boolean {
  const obstacle = whyNoEffectSize(model);
  const asked = (confidence ?? "none") !== "none" || grid !== undefined || gridPoints !== undefined;
  if (!obstacle) return confidence !== "none";
  if (!asked && nullValue === 0) return false;
  const message = `With ${obstacle} only an effect of 0 can be tested, so there is no confidence set and no other \`nullValue\`.`;
  throw new InputError("invalidOption", message, asked ? "confidence" : "nullValue");
}

function wordsOf({ trial, decisions, groups, free, treated, control }: Question): {
  name: string;
  selection: string;
  fields: Omit<RandomizationDetails, keyof SamplerDiagnostics>;
} {
  const { labels } = trial.arms;
  return {
    name: `${labels[treated]} vs ${labels[control]}${groups ? ` in ${groups.join(", ")}` : ""}`,
    selection: `${free.length} of ${trial.outcome.length} units tested${decisions.length > 0 ? `; decided ${decisions.join(", then ")}` : ""}`,
    fields: {
      decisions,
      treated: labels[treated],
      control: labels[control],
      groups: groups && [...groups],
      freeUnits: free.length,
    },
  };
}

function run(
  data: TrialData,
  settings: Settings,
  context: Context,
): Findings<RandomizationDetails, RandomizationEffect> {
  const { alpha, alternative, random } = context;
  const { nullValue } = settings;
  const question = questionOf(new Trial(checkData(data, "trial", []), settings.design));
  const model = buildModel(question);
  const hasCurve = wantsCurve(model, settings);
  // A seed for each part, so that leaving one out changes no other.
  const [testSeed, naiveSeed, splitSeed, curveSeed] = [0, 1, 2, 3].map(() => random.integer(2 ** 32));
  const share = hasCurve ? 0.05 : 1 / 3;
  const testOf = (subject: Model, seed: number, turn: number): Tally =>
    tallyAll(subject, [nullValue], settings, seed, progressWithin(context, turn * share, (turn + 1) * share))[0];

  const test = testOf(model, testSeed, 0);
  const compares = settings.comparisons && question.decisions.length > 0;
  const naive = compares ? testOf(withoutDecisions(model), naiveSeed, 1) : undefined;
  const rest = compares ? splitModel(question, model) : undefined;
  const split = rest && testOf(rest, splitSeed, 2);
  const curve = hasCurve ? curveOf(model, test, settings, curveSeed, progressWithin(context, 3 * share, 1)) : undefined;

  const reported = curve && reportCurve(curve, alternative, alpha);
  const diagnostics = diagnosticsOf(test, alternative);
  const { name, selection, fields } = wordsOf(question);
  const effect = {
    name,
    index: 0,
    estimate: plainDifference(model).value(0),
    statistic: test.observed,
    ...sided(test, alternative),
    pLess: test.less,
    pGreater: test.greater,
    nullValue: nullValue === 0 ? undefined : nullValue,
    ...reported?.fields,
    splitPValue: split && sided(split, alternative).pValue,
    naive: naive && sided(naive, alternative),
  };
  return {
    target:
      "An effect that is the same for every tested unit of this trial. The estimate is the plain difference of means.",
    guarantee: {
      accuracy: "exact",
      scope: "conditional",
      given: `the units recruited${fields.decisions.length > 0 ? " and the decisions taken" : ""}`,
      assumptions: [...ASSUMPTIONS, ...(curve?.confidence === "grid" ? [GRID_ASSUMPTION] : [])],
    },
    effects: [effect],
    warnings: [...samplerWarnings(diagnostics, settings, alpha), ...(reported?.warnings ?? [])],
    details: {
      ...fields,
      ...diagnostics,
      selectionProbability: test.isExact ? naive && test.total.over(naive.total) : undefined,
      curve,
    },
    summary: [selection, describeSampler(diagnostics)],
    extraColumns: [{ field: "splitPValue", label: "split p", pValue: true }],
    figures: reported && [reported.figure],
  };
}

/**
 * Tests a treatment in a trial that adapted to its own interim results. It rerandomises the trial as it was run, and
 * keeps the assignments that would have led to the same decisions (Freidling, Zhao and Gao). It needs no outcome model.
 *
 * @example
 * ```ts
 * const mechanism = { type: "complete" } as const;
 * const design = { stages: [{ mechanism, decide: { type: "bestGroup" } as const }, { mechanism }] };
 * infer({ outcome, arm, stage, group }, randomizationTest({ design }), { alternative: "greater" });
 * ```
 */
export function randomizationTest(
  options: RandomizationTestOptions,
): Method<TrialData, RandomizationDetails, RandomizationEffect> {
  const settings = settingsOf(options);
  return methodOf("randomizationTest", (data, context) => run(data, settings, context), unusedInTest(options));
}
