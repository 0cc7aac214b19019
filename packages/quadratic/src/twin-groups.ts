import type { Warning } from "@selinf/core";
import { type Design, leftOutWarnings, twinSets } from "@selinf/solvers";

/** A group as the user gave it. */
export interface Members {
  readonly name: string;
  readonly columns: number[];
}

/** Unscaled twins compete on equal terms only if their variances agree to this share. */
const SAME_VARIANCE = 1e-9;

/** For each column, the first of its twins that has its scale. */
function firstTwins(design: Design): number[] {
  const { diagonal } = design.gram;
  const first = [...diagonal.keys()];
  for (const set of twinSets(design)) {
    for (const j of set) first[j] = set.find((k) => Math.abs(diagonal[k] / diagonal[j] - 1) <= SAME_VARIANCE) ?? j;
  }
  return first;
}

/** The warning for groups that cannot enter, each with the earlier one that it copies. */
export function duplicateGroupWarnings(copies: [later: string, earlier: string][]): Warning[] {
  if (copies.length === 0) return [];
  const pairs = copies.map(([later, earlier]) => `${JSON.stringify(earlier)} stands for ${JSON.stringify(later)} too`);
  const message = `Some groups are duplicates, so the data cannot tell their effects apart and only the first can be selected: ${pairs.join("; ")}.`;
  return [{ code: "duplicateGroups", message }];
}

/**
 * Takes from each group its constant columns and the twins of its earlier ones, and empties a group that copies an
 * earlier one of its weight. A column that two different groups share stays in both, since it is part of what each means.
 */
export function withoutTwins(
  design: Design,
  groups: readonly Members[],
  weights?: ArrayLike<number>,
): { groups: Members[]; leftOut: number[]; warnings: Warning[] } {
  const first = firstTwins(design);
  const standsFor = new Map<number, number[]>();
  const leave = (j: number, kept: number): unknown => standsFor.set(kept, [...(standsFor.get(kept) ?? []), j]);
  const seen = new Map<string, Members>();
  const copies: [string, string][] = [];
  const kept = groups.map(({ name, columns }, g): Members => {
    const own = new Map<number, number>();
    const varying = columns.filter((j) => design.gram.diagonal[j] > 0);
    for (const j of varying) if (!own.has(first[j])) own.set(first[j], j);
    const signature = `${weights?.[g]} ${[...own.keys()].sort()}`;
    const earlier = seen.get(signature);
    if (earlier && own.size === 1) for (const j of varying) leave(j, earlier.columns[0]);
    if (earlier && own.size > 1) copies.push([name, earlier.name]);
    if (earlier) return { name, columns: [] };
    for (const j of varying) if (own.get(first[j]) !== j) leave(j, own.get(first[j]) ?? j);
    const group = { name, columns: [...own.values()] };
    seen.set(signature, group);
    return group;
  });
  const twins = [...standsFor].map(([j, others]) => [j, ...others]);
  const used = new Set(kept.flatMap(({ columns }) => columns));
  return {
    groups: kept,
    leftOut: [...first.keys()].filter((j) => !used.has(j)),
    warnings: [...leftOutWarnings({ ...design, twins }), ...duplicateGroupWarnings(copies)],
  };
}
