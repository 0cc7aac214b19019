import { normalQuantile } from "@selinf/numerics";

/** A test that compares the j-th largest score with the j-th of some nonincreasing thresholds. */
export interface RankRule {
  thresholds: Float64Array;
  stepsUp: boolean;
}

/** The rules whose thresholds depend on the rank alone. */
export type RankRuleName =
  | "unadjusted"
  | "bonferroni"
  | "sidak"
  | "holm"
  | "sidakHolm"
  | "lehmannRomano"
  | "benjaminiHochberg"
  | "benjaminiYekutieli"
  | "hochberg";

/** Keeps a product that is a whole number in exact arithmetic on the right side of a floor. */
const ROUNDING_SLACK = 1e-9;

/**
 * The z-score thresholds of a named rule for m hypotheses. `proportion` is Lehmann and Romano's gamma. A region needs
 * each rank's threshold whatever the scores are, which adjusted p-values do not give.
 */
export function rankRule(name: RankRuleName, m: number, level: number, twoSided: boolean, proportion = 0): RankRule {
  const levelAt = rankLevels(name, m, level, proportion);
  const thresholds = new Float64Array(m);
  for (let j = 0, previous = 0; j < m; j++) {
    const p = levelAt(j + 1);
    thresholds[j] = p > previous ? -normalQuantile(twoSided ? p / 2 : p) : thresholds[j - 1];
    previous = Math.max(p, previous);
  }
  return { thresholds, stepsUp: name === "hochberg" || name.startsWith("benjamini") };
}

function rankLevels(name: RankRuleName, m: number, level: number, proportion: number): (rank: number) => number {
  const sidak = (tests: number): number => (tests === 1 ? level : -Math.expm1(Math.log1p(-level) / tests));
  switch (name) {
    case "unadjusted":
      return () => level;
    case "bonferroni":
      return () => level / m;
    case "sidak":
      return () => sidak(m);
    case "holm":
    case "hochberg":
      return (rank) => level / (m + 1 - rank);
    case "sidakHolm":
      return (rank) => sidak(m + 1 - rank);
    case "lehmannRomano":
      return (rank) => {
        const k = Math.floor(proportion * rank + ROUNDING_SLACK) + 1;
        return level * (k / (m + k - rank));
      };
    case "benjaminiHochberg":
      return (rank) => level * (rank / m);
    case "benjaminiYekutieli": {
      let harmonic = 0;
      for (let i = m; i >= 1; i--) harmonic += 1 / i;
      return (rank) => (level * (rank / m)) / harmonic;
    }
  }
}

/** The scores that reach the lowest threshold, largest first. No other can be rejected. */
export function rankedScores(scores: Float64Array, { thresholds }: RankRule): Float64Array {
  const lowest = thresholds[thresholds.length - 1];
  return scores
    .filter((score) => score >= lowest)
    .sort()
    .reverse();
}

/** How many hypotheses the rule rejects, given {@link rankedScores}. */
export function rejectionCount(ranked: Float64Array, { thresholds, stepsUp }: RankRule): number {
  if (stepsUp) return ranked.findLastIndex((score, j) => score >= thresholds[j]) + 1;
  const firstFailure = ranked.findIndex((score, j) => score < thresholds[j]);
  return firstFailure < 0 ? ranked.length : firstFailure;
}

/** The indices of the scores at or above a cutoff. */
export function indicesReaching(scores: Float64Array, cutoff: number): number[] {
  const indices: number[] = [];
  for (let h = 0; h < scores.length; h++) if (scores[h] >= cutoff) indices.push(h);
  return indices;
}
