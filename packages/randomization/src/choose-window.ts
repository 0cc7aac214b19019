import { checkData, type DataInput, InputError, type OptionSchema, resolveOptions, type TrialData } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { checkDesign } from "./design/check-design.js";
import type { TrialDesign } from "./design/types.js";
import { buildModel } from "./model/model.js";
import { questionOf } from "./model/question.js";
import { Trial } from "./model/trial.js";
import { randomizationTestOptions } from "./options.js";
import { Chain } from "./samplers/chain.js";
import { propose } from "./samplers/rejection.js";

/** The options of {@link chooseWindow}. */
export interface ChooseWindowOptions {
  /** The trial's design. Required. */
  design: TrialDesign;
  /** The effect that will be tested. Default: 0. */
  nullValue?: number;
  /** The windows to try. Default: 2, 5, 10 and 15. */
  windows?: readonly number[];
  /** The steps to run with each. Default: 5000. */
  steps?: number;
  /** The most proposals in the search for a starting point. Default: 1,000,000. */
  maxProposals?: number;
  /** The same seed gives the same choice. Default: 1. */
  seed?: number;
}

/** What {@link chooseWindow} found. */
export interface WindowChoice {
  /** The one with the longest jumps. */
  window: number;
  /** For each of `windows`: the mean number of units that a step changed. */
  meanJumps: number[];
}

const schema = {
  design: randomizationTestOptions.design,
  nullValue: randomizationTestOptions.nullValue,
  windows: { type: "integers", atLeast: 1, default: [2, 5, 10, 15], description: "The windows to try." },
  steps: {
    type: "integer",
    atLeast: 1,
    atMost: 100_000_000,
    default: 5000,
    description: "The steps to run with each.",
  },
  maxProposals: {
    type: "integer",
    atLeast: 1,
    default: 1_000_000,
    description: "The most proposals for a starting point.",
  },
  seed: { type: "integer", default: 1, description: "The same seed gives the same choice." },
} as const satisfies OptionSchema<ChooseWindowOptions>;

/**
 * Picks the MCMC window whose steps change the most units. Its chain starts from a fresh feasible assignment, not the
 * observed one, so the test at this `nullValue` stays valid.
 *
 * @example
 * ```ts
 * const { window } = chooseWindow(data, { design });
 * infer(data, randomizationTest({ design, sampler: "mcmc", window }));
 * ```
 */
export function chooseWindow(data: DataInput<TrialData>, options: ChooseWindowOptions): WindowChoice {
  const { design, nullValue: tau, windows, steps, maxProposals, seed } = resolveOptions(schema, options);
  if (windows.length === 0) throw new InputError("invalidOption", "`windows` is empty.", "windows");
  const model = buildModel(questionOf(new Trial(checkData(data, "trial", []), checkDesign(design))));
  const random = createRandom(seed).fork();
  for (let made = 1; propose(model, [{ tau }], random).length === 0; made++) {
    if (made < maxProposals) continue;
    const message = `None of ${maxProposals} fresh assignments led to the same decisions, so there is no start for tuning. Keep the default \`window\`, or raise \`maxProposals\`.`;
    throw new InputError("noFeasibleStart", message, "maxProposals");
  }
  const chain = new Chain(model, tau, random);
  const meanJumps = Array.from(windows, (window) => {
    let changed = 0;
    for (let step = 0; step < steps; step++) changed += chain.step(window);
    return changed / steps;
  });
  return { window: windows[meanJumps.indexOf(Math.max(...meanJumps))], meanJumps };
}
