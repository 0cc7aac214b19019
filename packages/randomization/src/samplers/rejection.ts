import type { Context, Random } from "@selinf/core";
import type { Model } from "../model/model.js";
import type { Tally } from "./tally.js";

const REPORT_EVERY = 1024;
/** A pilot of this many proposals must accept 1%, or a chain does better. */
const PILOT = { proposals: 2000, accepted: 20 };

/**
 * Draws one assignment stage by stage, and returns the effect sizes at which it is feasible. Under adaptive allocation
 * the frozen units' arms are more or less likely after each history, so the draw is kept in proportion to that chance.
 */
export function propose<Point extends { tau: number }>({ stages }: Model, points: Point[], random: Random): Point[] {
  let alive = points;
  for (const { lawAt, holds, adaptive, logFrozenBound } of stages) {
    const law = lawAt(alive[0].tau);
    if (adaptive && !(Math.log(random.uniform()) < law.logFrozen - logFrozenBound)) return [];
    if (!law.draw(random)) return [];
    if (holds) alive = alive.filter(({ tau }) => holds(tau));
    if (alive.length === 0) break;
  }
  return alive;
}

export function failedPilot({ proposals, accepted }: Tally): boolean {
  return proposals === PILOT.proposals && accepted < PILOT.accepted;
}

/**
 * Feeds one stream of proposals to all tallies, each until it has its draws or the cap is reached. When to stop depends
 * on the counts alone, which say nothing about the statistics, so the p-values stay valid.
 */
export function sampleByRejection(
  model: Model,
  tallies: Tally[],
  { draws, maxProposals, withPilot }: { draws: number; maxProposals: number; withPilot: boolean },
  random: Random,
  { progress }: Context,
): void {
  let active = tallies;
  for (let proposals = 1; active.length > 0; proposals++) {
    let mayEnd = proposals === PILOT.proposals || proposals === maxProposals;
    for (const tally of propose(model, active, random)) {
      tally.addDraw(model.statistic.value(tally.tau));
      if (++tally.accepted === draws) mayEnd = true;
    }
    if (proposals % REPORT_EVERY === 0) progress(Math.max(proposals / maxProposals, active[0].draws / draws));
    if (!mayEnd) continue;
    for (const tally of active) tally.proposals = proposals;
    active = active.filter(
      (tally) => tally.draws < draws && proposals < maxProposals && !(withPilot && failedPilot(tally)),
    );
  }
  model.state.reset();
}
