import { complement, type Interval, intersect, unionOf } from "@selinf/numerics";
import { indicesReaching, type RankRule, rankedScores, rejectionCount } from "../rank-rule.js";
import { allReach, type Lines, noneReach } from "./lines.js";
import { peel, type SetThreshold } from "./peel.js";
import { sweep } from "./sweep.js";

/** A multiple test that has been run on some scores, and can say where along a line its outcome holds. */
export interface Procedure {
  /** The rejected hypotheses, in increasing order. */
  selected: number[];
  /** Where exactly these are rejected. */
  sameOutcome(lines: Lines): Interval[];
  /** Where at least the required ones are. */
  stillRejected(lines: Lines, required: readonly number[]): Interval[];
  /** For a rejected score that moves alone, the level below which it is lost and above which nothing changes. */
  loneCutoff?(score: number): number;
}

/** Runs a step-down or step-up rule on ranks. */
export function rankProcedure(scores: Float64Array, rule: RankRule): Procedure {
  const { thresholds, stepsUp } = rule;
  const ranked = rankedScores(scores, rule);
  const k = rejectionCount(ranked, rule);
  const selected = k === 0 ? [] : indicesReaching(scores, thresholds[k - 1]);

  // Stepping down without the score of rank r, the others fail first at the first j ≥ r with ranked[j + 1] < thresholds[j].
  const cutoffs = new Map<number, number>();
  for (let j = k - 1, cutoff = thresholds[j]; j >= 0 && !stepsUp; j--) {
    if (ranked[j + 1] < thresholds[j]) cutoff = thresholds[j];
    cutoffs.set(ranked[j], cutoff);
  }

  const rejecting = (
    lines: Lines,
    tested: readonly number[],
    required: readonly number[],
    window: Interval[],
  ): Interval[] => {
    const part = { thresholds: thresholds.subarray(0, tested.length), stepsUp };
    const possible = intersect(
      window,
      allReach(lines, required, () => thresholds[tested.length - 1]),
    );
    const certain = allReach(lines, required, () => thresholds[0]);
    return searchUndecided(possible, certain, (span) => sweep(lines, tested, new Set(required), part, span));
  };
  return {
    selected,
    loneCutoff: (score) => cutoffs.get(score) ?? thresholds[k - 1],
    stillRejected: (lines, required) => rejecting(lines, [...scores.keys()], required, [[-Infinity, Infinity]]),
    sameOutcome(lines) {
      const others = allExcept(scores.length, selected);
      const window = noneReach(lines, others, thresholds[k]);
      if (!stepsUp) return rejecting(lines, selected, selected, window);
      // Stepping up, the rejected must pass the k-th threshold, and the rest must reject none of their own below it.
      const rest = { thresholds: thresholds.subarray(k), stepsUp };
      const passing = intersect(
        window,
        allReach(lines, selected, () => thresholds[k - 1]),
      );
      return passing.flatMap((span) => sweep(lines, others, new Set(), rest, span));
    },
  };
}

/** Runs a step-down test whose threshold depends on which hypotheses remain. */
export function setProcedure(scores: Float64Array, thresholdOf: SetThreshold): Procedure {
  const m = scores.length;
  const flagged = (indices: readonly number[]): Uint8Array => {
    const flags = new Uint8Array(m);
    for (const h of indices) flags[h] = 1;
    return flags;
  };
  const everyone = [...scores.keys()];
  let others = everyone;
  let cap = Infinity;
  for (let before = m + 1; others.length > 0 && others.length < before; ) {
    before = others.length;
    cap = thresholdOf(flagged(others));
    others = others.filter((h) => scores[h] < cap);
  }
  const selected = allExcept(m, others);

  const ownThresholds: number[] = [];
  const ownThreshold = (h: number): number => {
    ownThresholds[h] ??= thresholdOf(flagged([h]));
    return ownThresholds[h];
  };
  const rejecting = (
    lines: Lines,
    movable: readonly number[],
    required: readonly number[],
    window: Interval[],
  ): Interval[] => {
    const highest = thresholdOf(flagged(everyone));
    const possible = intersect(window, allReach(lines, required, ownThreshold));
    const certain = allReach(lines, required, () => highest);
    return searchUndecided(possible, certain, (span) => peel(lines, movable, required, thresholdOf, span));
  };
  return {
    selected,
    sameOutcome: (lines) => rejecting(lines, selected, selected, noneReach(lines, others, cap)),
    stillRejected: (lines, required) => rejecting(lines, everyone, required, [[-Infinity, Infinity]]),
  };
}

/** Only where the required scores lie between the lowest and the highest threshold is there anything to search. */
function searchUndecided(
  possible: Interval[],
  certain: Interval[],
  search: (span: Interval) => Interval[],
): Interval[] {
  return unionOf([...intersect(possible, certain), ...intersect(possible, complement(certain)).flatMap(search)]);
}

function allExcept(m: number, indices: readonly number[]): number[] {
  const excluded = new Set(indices);
  return Array.from({ length: m }, (_, h) => h).filter((h) => !excluded.has(h));
}
