import { Cholesky, column, gather } from "@selinf/numerics";
import { type Design, rememberFor, usedColumns } from "./design.js";
import { indicatorSets, levelsOf } from "./indicator-sets.js";
import { twinSets } from "./twins.js";

/** In writing one column in terms of others, a part below this share of its length is rounding. */
const NEGLIGIBLE_PART = 1e-6;
/** On wide data, runs of this many adjacent columns are checked in full, which finds a total beside its parts. */
const WINDOW = 16;

/** Each of the columns that depends on earlier ones, with those that it needs. */
function circuits({ gram }: Design, columns: readonly number[]): number[][] {
  const matrix = gram.block(columns, columns);
  const { factor, kept } = Cholesky.ofIndependent(matrix);
  const independent = new Set(kept);
  const length = (at: number): number => Math.sqrt(gram.diagonal[columns[at]]);
  return columns.flatMap((j, at): number[][] => {
    if (independent.has(at)) return [];
    const parts = factor.solve(gather(column(matrix, at), kept));
    const needed = kept.filter((k, i) => Math.abs(parts[i]) * length(k) > NEGLIGIBLE_PART * length(at));
    return [[...needed.map((k) => columns[k]), j]];
  });
}

/** With more columns than rows every column depends on the rest, so only dependences among a few are of interest. */
function smallCircuits(design: Design, used: number[], room: number): number[][] {
  const twins = twinSets(design);
  const copies = new Set(twins.flatMap((set) => set.slice(1)));
  const distinct = used.filter((j) => !copies.has(j));
  const levels = distinct.flatMap((j) => levelsOf(design, j));
  const twoValued = [...new Set(levels.map((level) => level.column))];
  const few = Math.floor(room / 2);
  const covers = twoValued.length <= few ? [twoValued] : indicatorSets(levels, design.n);
  // Without an intercept it takes two complete sets to make a dependence.
  const candidates = design.intercept ? covers : covers.map((cover) => [...new Set([...covers[0], ...cover])]);
  const size = Math.min(WINDOW, few);
  for (let from = 0; size > 2 && from < distinct.length; from += Math.floor(size / 2))
    candidates.push(distinct.slice(from, from + size));
  const small = candidates.filter((columns) => columns.length > 1 && columns.length <= room);
  return [...twins, ...small.flatMap((columns) => circuits(design, columns))];
}

/** Joins the sets that share a member. */
function joined(sets: number[][]): number[][] {
  const owners = new Map<number, Set<number>>();
  for (const set of sets) {
    const union = new Set([...new Set(set.map((j) => owners.get(j) ?? [j]))].flatMap((members) => [...members]));
    for (const j of union) owners.set(j, union);
  }
  return [...new Set(owners.values())].map((set) => [...set].sort((a, b) => a - b)).sort((a, b) => a[0] - b[0]);
}

/**
 * The sets of used columns that are linearly dependent, so that none of their coefficients is identified. They are
 * disjoint, and each is ascending. With no more columns than rows these are all the dependences. With more, they are
 * the duplicates, the complete sets of indicators, and the dependences among a few adjacent columns.
 */
export function dependentSets(design: Design): number[][] {
  const used = usedColumns(design);
  const room = design.n - Number(design.intercept);
  return rememberFor(design, "dependent sets", () =>
    joined(used.length <= room ? circuits(design, used) : smallCircuits(design, used, room)),
  );
}
