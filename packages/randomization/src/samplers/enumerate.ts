import type { Context } from "@selinf/core";
import type { Model } from "../model/model.js";

const REPORT_EVERY = 4096;

/** The number of visits that an enumeration makes at most. It must not depend on the observed history. */
export function enumerationSize({ stages }: Model, byCounts: boolean): number {
  return stages.reduce(
    (product, stage) =>
      product * (stage.adaptive && !stage.bySums ? 2 ** stage.free.length : stage.lawAt(0).size(byCounts)),
    1,
  );
}

/**
 * Visits every possible assignment with those of the effect sizes at which it is feasible, and leaves a branch once there
 * are none. An adaptive model takes one effect size at a time.
 */
export function enumerate<Point extends { tau: number }>(
  model: Model,
  points: Point[],
  byCounts: boolean,
  { progress }: Context,
  visit: (feasible: Point[], logWeight: number, logWays: number) => void,
): void {
  const { stages } = model;
  const size = enumerationSize(model, byCounts);
  let visits = 0;
  const descend = (place: number, alive: Point[], logWeight: number, logWays: number): void => {
    const { lawAt, holds } = stages[place];
    const law = lawAt(alive[0].tau);
    law.enumerate(byCounts, (ways) => {
      if (++visits % REPORT_EVERY === 0) progress(Math.min(1, visits / size));
      const weight = logWeight + law.logProbability() + ways;
      if (weight === -Infinity) return;
      const feasible = holds ? alive.filter(({ tau }) => holds(tau)) : alive;
      if (feasible.length === 0) return;
      if (place + 1 < stages.length) descend(place + 1, feasible, weight, logWays + ways);
      else visit(feasible, weight, logWays + ways);
    });
  };
  descend(0, points, 0, 0);
  model.state.reset();
}
