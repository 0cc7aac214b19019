import { type Context, InputError, progressWithin } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import type { Model } from "../model/model.js";
import type { Settings } from "../options.js";
import { sampleByChain } from "./chain.js";
import { enumerate, enumerationSize } from "./enumerate.js";
import { failedPilot, sampleByRejection } from "./rejection.js";
import { type Sampler, Tally } from "./tally.js";

/** The sampler to start with. The automatic choice may still go from rejection to a chain. */
export function firstSampler(model: Model, { sampler, maxAssignments }: Settings): Sampler {
  if (sampler === "rejection" || sampler === "mcmc") return sampler;
  const countable = model.bySums && model.state.trial.isBinary;
  if (sampler === "counts" && !countable) {
    const message =
      'The `sampler` "counts" needs outcomes of 0 and 1, and a design of built-in parts without rerandomisation.';
    throw new InputError("invalidOption", message, "sampler");
  }
  const byCounts = countable && sampler !== "enumeration";
  if (enumerationSize(model, byCounts) <= maxAssignments) return byCounts ? "counts" : "enumeration";
  if (sampler === "auto") return "rejection";
  const message = `There are more than ${maxAssignments} assignments to enumerate. Leave \`sampler\` out to draw from them, or raise \`maxAssignments\`.`;
  throw new InputError("tooLarge", message, "sampler");
}

/** Gives each of several tasks an equal share of the progress. */
function forEachWithProgress<Item>(
  items: Item[],
  context: Context,
  task: (item: Item, context: Context) => void,
): void {
  for (const [k, item] of items.entries())
    task(item, progressWithin(context, k / items.length, (k + 1) / items.length));
}

/** The test at each effect size. All share their random numbers, which smooths the curve. */
export function tallyAll(model: Model, taus: number[], settings: Settings, seed: number, context: Context): Tally[] {
  const sampler = firstSampler(model, settings);
  const withPilot = settings.sampler === "auto";
  const first = taus.map((tau) => new Tally(model, tau, sampler));
  const batches = sampler === "mcmc" ? [] : model.adaptive ? first.map((tally) => [tally]) : [first];
  forEachWithProgress(batches, progressWithin(context, 0, 0.7), (batch, part) => {
    if (sampler === "rejection")
      return sampleByRejection(model, batch, { ...settings, withPilot }, createRandom(seed), part);
    enumerate(model, batch, sampler === "counts", part, (feasible, logWeight, logWays) => {
      for (const tally of feasible) tally.addExact(model.statistic.value(tally.tau), logWeight, logWays);
    });
  });
  const tallies = first.map((tally) => (withPilot && failedPilot(tally) ? new Tally(model, tally.tau, "mcmc") : tally));
  forEachWithProgress(
    tallies.filter((tally) => tally.sampler === "mcmc"),
    progressWithin(context, 0.7, 1),
    (tally, part) => sampleByChain(model, tally, settings, createRandom(seed).fork(), part),
  );
  return tallies;
}
