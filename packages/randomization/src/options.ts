import {
  drawsOption,
  givenOptions,
  InputError,
  type OptionSchema,
  type ResolvedOptions,
  resolveOptions,
  unusedOptions,
  type Warning,
} from "@selinf/core";
import { checkDesign } from "./design/check-design.js";
import type { TrialDesign } from "./design/types.js";
import { MAX_SIZE } from "./mechanisms/law.js";
import type { Sampler } from "./samplers/tally.js";

/** The options of {@link randomizationTest}. */
export interface RandomizationTestOptions {
  /** How the trial was randomised and what was decided along the way. Required. */
  design: TrialDesign;
  /** The constant effect that the p-value tests. Default: 0. */
  nullValue?: number;
  /** Default: `"auto"`, which is exact where it can be, then rejection, and MCMC where under 1% of proposals are accepted. */
  sampler?: "auto" | Sampler;
  /** The number of feasible assignments to draw. Default: 9999. */
  draws?: number;
  /** Where the confidence set is sought. Default: the whole line if that is exact, otherwise a grid; none for binary outcomes. */
  confidence?: "grid" | "wholeLine" | "none";
  /** The effect sizes to try. Default: `gridPoints` of them, over the plain estimate ± 6 standard errors. */
  grid?: ArrayLike<number>;
  /** The size of the default grid. Default: 201, or 41 with adaptive allocation, rerandomisation or your own functions. */
  gridPoints?: number;
  /** Also runs the naive test and the split test, for contrast. Default: true. */
  comparisons?: boolean;
  /** The most assignments, or tables of counts, to enumerate. Default: 1,000,000. */
  maxAssignments?: number;
  /** The most proposals for rejection sampling. Default: 200 per draw, and at least 100,000. */
  maxProposals?: number;
  /** For MCMC: the units moved in one step. Fix it in advance, or with {@link chooseWindow}. Default: 5. */
  window?: number;
  /** For MCMC: the steps between draws. Default: a tenth of the steps that it takes to touch every unit. */
  thin?: number;
}

export const randomizationTestOptions = {
  design: {
    type: "object",
    required:
      'It says how each stage was randomised and what was decided after it. The least is {"formatVersion": 1, "stages": [{"mechanism": {"type": "complete"}}]}.',
    main: true,
    description: "How the trial was randomised and what was decided along the way.",
  },
  nullValue: { type: "number", default: 0, description: "The constant effect that the p-value tests." },
  sampler: {
    type: "choice",
    choices: ["auto", "enumeration", "counts", "rejection", "mcmc"],
    default: "auto",
    main: true,
    description: "How the p-value is computed.",
  },
  draws: { ...drawsOption, default: 9999, description: "The number of feasible assignments to draw." },
  confidence: {
    type: "choice",
    choices: ["grid", "wholeLine", "none"],
    defaultDescription: "wholeLine where that is exact, otherwise grid; none for binary outcomes",
    description: "Where the confidence set is sought.",
  },
  grid: {
    type: "numbers",
    defaultDescription: "the plain estimate and 6 standard errors to each side",
    description: "The effect sizes to try.",
  },
  gridPoints: {
    type: "integer",
    atLeast: 2,
    atMost: 100_000,
    defaultDescription: "201, or 41 for a slow design",
    description: "The size of the default grid.",
  },
  comparisons: { type: "boolean", default: true, description: "Also run the naive and split tests." },
  maxAssignments: {
    type: "integer",
    atLeast: 1,
    atMost: MAX_SIZE,
    default: 1_000_000,
    description: "The most assignments to enumerate.",
  },
  maxProposals: {
    type: "integer",
    atLeast: 1,
    defaultDescription: "200 per draw, and at least 100000",
    description: "The most proposals for rejection sampling.",
  },
  window: { type: "integer", atLeast: 1, default: 5, description: "For mcmc: the units moved in one step." },
  thin: {
    type: "integer",
    atLeast: 1,
    atMost: 100_000_000,
    defaultDescription: "grows with the trial",
    description: "For mcmc: the steps between draws.",
  },
} as const satisfies OptionSchema<RandomizationTestOptions>;

export type Settings = ResolvedOptions<RandomizationTestOptions, typeof randomizationTestOptions> & {
  maxProposals: number;
};

export function settingsOf(options: RandomizationTestOptions): Settings {
  const given = resolveOptions(randomizationTestOptions, options);
  const { grid, gridPoints, confidence, draws } = given;
  if (grid?.length === 0) throw new InputError("invalidOption", "`grid` is empty.", "grid");
  if (grid && gridPoints) throw new InputError("invalidOption", "Give `grid` or `gridPoints`, not both.", "grid");
  if ((grid || gridPoints) && confidence === "none")
    throw new InputError("invalidOption", 'The `confidence` "none" takes no grid.', "grid");
  return {
    ...given,
    design: checkDesign(given.design),
    maxProposals: given.maxProposals ?? Math.max(200 * draws, 100_000),
  };
}

/** Warns of the options that the others leave without effect. */
export function unusedInTest(options?: RandomizationTestOptions): Warning[] {
  const given = givenOptions(randomizationTestOptions, options);
  const { sampler = "auto" } = given;
  const since = `the \`sampler\` "${sampler}" does not read it`;
  return unusedOptions(given, [
    { options: ["window", "thin"], when: sampler !== "auto" && sampler !== "mcmc", since },
    { options: ["draws", "maxProposals"], when: sampler === "enumeration" || sampler === "counts", since },
    { options: ["maxProposals"], when: sampler === "mcmc", since },
    { options: ["maxAssignments"], when: sampler === "rejection" || sampler === "mcmc", since },
  ]);
}
