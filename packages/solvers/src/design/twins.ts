import { column, createRandom, crossVector, dot } from "@selinf/numerics";
import type { Design } from "./design.js";

/** Unit columns whose products with one random vector are this near are compared in full. */
const NEAR = 1e-8;
/** Two columns with a cosine this large differ by rounding. */
const SAME_DIRECTION = 1 - 1e-12;

/** The values that have a near neighbour in the list. NaN, the key of a column of zeros, has none. */
function crowded(keys: Float64Array): Set<number> {
  const sorted = keys.toSorted();
  const found = new Set<number>();
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i] - sorted[i - 1] <= NEAR) found.add(sorted[i - 1]).add(sorted[i]);
  return found;
}

/**
 * The sets of prepared columns that are multiples of each other, each ascending. With an intercept that covers a copy in
 * other units and an indicator's complement. It costs one pass over X and a sort.
 */
export function twinSets({ n, x, gram }: Pick<Design, "n" | "x" | "gram">): number[][] {
  const length = (j: number): number => Math.sqrt(n * gram.diagonal[j]);
  const keys = crossVector(x, createRandom(0).fillNormal(new Float64Array(n)));
  for (let j = 0; j < keys.length; j++) keys[j] = Math.abs(keys[j]) / length(j);
  const suspects = crowded(keys);
  if (suspects.size === 0) return [];
  const order = [...keys.keys()].filter((j) => suspects.has(keys[j])).sort((a, b) => keys[a] - keys[b]);
  const placed = new Set<number>();
  const sets: number[][] = [];
  for (const [at, j] of order.entries()) {
    if (placed.has(j)) continue;
    const set = [j];
    for (let next = at + 1; next < order.length && keys[order[next]] - keys[j] <= NEAR; next++) {
      const k = order[next];
      if (placed.has(k) || Math.abs(dot(column(x, j), column(x, k))) < SAME_DIRECTION * length(j) * length(k)) continue;
      set.push(k);
      placed.add(k);
    }
    if (set.length > 1) sets.push(set.sort((a, b) => a - b));
  }
  return sets.sort((a, b) => a[0] - b[0]);
}
