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

function isRetained(step: Step, alternative: Alternative, alpha: number): boolean {
  return pValueOf(step, alternative) > alpha * (1 + LEVEL_TIE);
}

/** The runs of steps with p > alpha. The curve need not be monotone, so there may be several. */
export function retainedRuns(steps: Step[], alternative: Alternative, alpha: number): Interval[] {
  const runs: [number, number][] = [];
  let inRun = false;
  for (const step of steps) {
    const retained = isRetained(step, alternative, alpha);
    if (retained && inRun) runs[runs.length - 1][1] = step.to;
    else if (retained) runs.push([step.from, step.to]);
    inRun = retained;
  }
  return runs;
}

/**
 * The confidence set from a grid, with its ends moved outwards. The stretch between two neighbours is left out only
 * if both are rejected on the same side. Beyond a retained end of the grid nothing is known, so the set is open there.
 */
export function outwardRuns(points: Step[], alternative: Alternative, alpha: number): Interval[] {
  const sides = points.map((point) => {
    if (isRetained(point, alternative, alpha)) return 0;
    return alternative === "twoSided" && point.less < point.greater ? 1 : -1;
  });
  const runs: [number, number][] = [];
  for (let k = 0; k <= points.length; k++) {
    const [left, right] = [sides[k - 1] ?? sides[k], sides[k] ?? sides[k - 1]];
    if (left === right && left !== 0) continue;
    const [from, to] = [points[k - 1]?.to ?? -Infinity, points[k]?.from ?? Infinity];
    const last = runs.at(-1);
    if (last?.[1] === from) last[1] = to;
    else runs.push([from, to]);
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
