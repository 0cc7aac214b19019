import type { Alternative, Interval } from "@selinf/core";

/** The one-sided p-values on a stretch of effect sizes, which for a grid is a single point. */
export interface Step {
  from: number;
  to: number;
  greater: number;
  less: number;
}

/** Sums of unequal weights round, so a p-value this near a level, relatively, equals it. */
const LEVEL_TIE = 1e-12;

export function pValueOf({ greater, less }: Pick<Step, "greater" | "less">, alternative: Alternative): number {
  if (alternative === "twoSided") return Math.min(1, 2 * Math.min(greater, less));
  return alternative === "greater" ? greater : less;
}

/** The runs of steps with p > alpha. The curve need not be monotone, so there may be several. */
export function retainedRuns(steps: Step[], alternative: Alternative, alpha: number): Interval[] {
  const runs: [number, number][] = [];
  let inRun = false;
  for (const step of steps) {
    const retained = pValueOf(step, alternative) > alpha * (1 + LEVEL_TIE);
    if (retained && inRun) runs[runs.length - 1][1] = step.to;
    else if (retained) runs.push([step.from, step.to]);
    inRun = retained;
  }
  return runs;
}

/**
 * Where the upper p-value passes 1/2, and the Hodges-Lehmann estimate (sup{p < 1/2} + inf{p > 1/2})/2. There is none
 * unless the curve starts no higher than 1/2 and ends no lower: it would be infinite, or an artefact of the grid.
 */
export function hodgesLehmann(steps: Step[]): { estimate?: number; crossings: number[] } {
  const sideOf = ({ greater }: Step): number => (Math.abs(greater - 0.5) <= LEVEL_TIE ? 0 : Math.sign(greater - 0.5));
  const decided = steps.filter((step) => sideOf(step) !== 0);
  const crossings = decided.flatMap((step, k) =>
    k > 0 && sideOf(step) !== sideOf(decided[k - 1]) ? [(decided[k - 1].to + step.from) / 2] : [],
  );
  if (crossings.length === 0 || sideOf(steps[0]) > 0 || sideOf(steps[steps.length - 1]) < 0) return { crossings };
  const below = decided.filter((step) => sideOf(step) < 0);
  const above = decided.filter((step) => sideOf(step) > 0);
  return { estimate: (below[below.length - 1].to + above[0].from) / 2, crossings };
}
