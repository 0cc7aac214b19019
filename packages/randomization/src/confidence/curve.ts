import { type Context, InputError, type Interval } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { listOf } from "../design/check-design.js";
import { Contrast } from "../model/contrast.js";
import type { Model } from "../model/model.js";
import type { Settings } from "../options.js";
import type { Tally } from "../samplers/tally.js";
import { tallyAll } from "../samplers/tally-all.js";
import { hodgesLehmann, retainedRuns, type Step } from "./steps.js";
import { wholeLineSteps } from "./whole-line.js";

/** The p-value as a function of the effect size, and what follows from it. */
export interface PValueCurve {
  /** Whether the sets were read from the grid, or found on the whole line. */
  confidence: "grid" | "wholeLine";
  /** The grid, ascending. */
  parameters: number[];
  /** The p-value against a larger effect, at each point of the grid. */
  pGreater: number[];
  /** The p-value against a smaller effect. */
  pLess: number[];
  /** The runs of effect sizes that each test retains at alpha. On a grid they end at retained points, so the confidence set is wider. */
  retained: Record<"twoSided" | "greater" | "less", Interval[]>;
  /** Where `pGreater` passes 1/2. More than one crossing makes the estimate doubtful. */
  crossings: number[];
  /** The Hodges-Lehmann estimate, if it exists. */
  estimate?: number;
}

/** The default grid reaches this many standard errors to each side of the plain estimate. */
const GRID_REACH = 6;
/** A curve takes ten proposals per draw, and at least this many: 500 draws where 1% are accepted. */
const LEAST_PROPOSALS = 50_000;

/** Why only an effect of 0 can be tested, if that is so. */
export function whyNoEffectSize({ state: { trial }, statistic }: Model): string | undefined {
  if (trial.isBinary) return "binary outcomes";
  const inRule = trial.design.stages.some(({ decide }) =>
    listOf(decide).some((rule) => typeof rule === "object" && rule.statistic === "logRiskRatio"),
  );
  return inRule || statistic.comparison === "logRiskRatio" ? "a risk ratio" : undefined;
}

export function plainDifference({ state }: Model): Contrast {
  return new Contrast(state, "difference", state.free, state.treated, state.control);
}

function gridOf(model: Model, { grid, gridPoints }: Settings): number[] {
  if (grid) return [...new Set(Array.from(grid))].sort((a, b) => a - b);
  const plain = plainDifference(model);
  const reach = GRID_REACH * (plain.standardError() || model.state.trial.scale);
  // A point costs O(1) per draw only where the draws are shared and everything follows from sums.
  const count = gridPoints ?? (model.bySums && !model.adaptive ? 201 : 41);
  return Array.from({ length: count }, (_, k) => plain.value(0) + reach * ((2 * k) / (count - 1) - 1));
}

function stepsAt(steps: Step[], parameters: number[]): Step[] {
  let at = 0;
  return parameters.map((tau) => {
    while (steps[at].to < tau) at++;
    return steps[at];
  });
}

/** `test` is the tally at the null value, which the curve repeats there. */
export function curveOf(model: Model, test: Tally, settings: Settings, seed: number, context: Context): PValueCurve {
  const { margins } = model;
  const automatic = margins && test.isExact && !settings.grid && !settings.gridPoints ? "wholeLine" : "grid";
  const confidence =
    settings.confidence === "wholeLine" || settings.confidence === "grid" ? settings.confidence : automatic;
  const parameters = gridOf(model, settings);
  const maxProposals = Math.min(settings.maxProposals, Math.max(10 * settings.draws, LEAST_PROPOSALS));
  let steps: Step[];
  if (confidence === "grid") {
    const tallies = tallyAll(model, parameters, { ...settings, maxProposals }, seed, context).map((tally) =>
      tally.tau === test.tau ? test : tally,
    );
    steps = tallies.map(({ tau, greater, less }) => ({ from: tau, to: tau, greater, less }));
  } else if (margins && settings.sampler !== "mcmc") {
    steps = wholeLineSteps(
      model,
      margins,
      test.isExact ? undefined : { proposals: maxProposals, random: createRandom(seed) },
      context,
    );
  } else {
    const message =
      'The `confidence` "wholeLine" needs "difference" in the statistic and every rule, allocation that does not adapt, and no MCMC. Use "grid".';
    throw new InputError("invalidOption", message, "confidence");
  }
  const drawn = stepsAt(steps, parameters);
  const { alpha } = context;
  return {
    confidence,
    parameters,
    pGreater: drawn.map(({ greater }) => greater),
    pLess: drawn.map(({ less }) => less),
    retained: {
      twoSided: retainedRuns(steps, "twoSided", alpha),
      greater: retainedRuns(steps, "greater", alpha),
      less: retainedRuns(steps, "less", alpha),
    },
    ...hodgesLehmann(steps),
  };
}
