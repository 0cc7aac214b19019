import type { Warning } from "@selinf/core";
import { column, createRandom, crossVector, type DenseMatrix, dot, norm } from "@selinf/numerics";
import { quoteColumn } from "@selinf/solvers";
import { range } from "./gram.js";

/** Unit columns whose products with one random vector are this near are compared in full. */
const NEAR = 1e-9;
const SAME_DIRECTION = 1 - 1e-12;
const MAX_NAMED = 5;

/** Pairs of columns that are multiples of each other, found by one pass and a sort. Every such column is in some pair. */
export function duplicatePairs(x: DenseMatrix): [number, number][] {
  const lengths = range(x.columns).map((j) => norm(column(x, j)));
  const keys = crossVector(x, createRandom(0).fillNormal(new Float64Array(x.rows))).map(
    (value, j) => Math.abs(value) / lengths[j],
  );
  const order = range(x.columns)
    .filter((j) => lengths[j] > 0)
    .sort((a, b) => keys[a] - keys[b]);
  const pairs: [number, number][] = [];
  for (const [at, j] of order.entries()) {
    for (let next = at + 1; next < order.length && keys[order[next]] - keys[j] <= NEAR; next++) {
      const k = order[next];
      if (Math.abs(dot(column(x, j), column(x, k))) < SAME_DIRECTION * lengths[j] * lengths[k]) continue;
      pairs.push([Math.min(j, k), Math.max(j, k)]);
      break;
    }
  }
  return pairs.sort((a, b) => a[0] - b[0]);
}

/** The first few of a list, for a message. */
export function someOf(items: string[]): string {
  return items.length > MAX_NAMED
    ? `${items.slice(0, MAX_NAMED).join(", ")} and ${items.length - MAX_NAMED} more`
    : items.join(", ");
}

export function duplicateWarnings(design: { x: DenseMatrix; names?: readonly string[] }): Warning[] {
  const pairs = duplicatePairs(design.x).map((pair) => pair.map((j) => quoteColumn(design, j)).join(" = "));
  if (pairs.length === 0) return [];
  const message = `Some columns are duplicates, up to their units: ${someOf(pairs)}. Their coefficients are not identified, so their intervals mean nothing. Keep one of each.`;
  return [{ code: "duplicateColumns", message }];
}
