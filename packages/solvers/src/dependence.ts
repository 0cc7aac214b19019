import { Cholesky, column } from "@selinf/numerics";
import { type Design, rememberFor, usedColumns } from "./design.js";
import { gather } from "./gram.js";
import { twinSets } from "./twins.js";

/** In writing one column in terms of others, a part below this share of its length is rounding. */
const NEGLIGIBLE_PART = 1e-6;
/** On wide data, runs of this many adjacent columns are checked in full, which finds a total beside its parts. */
const WINDOW = 16;
/** The search for sets of indicators can take exponential time, so it stops after reading this many entries. */
const MAX_READS = 5e7;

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

/** The rows in which a two-valued column takes one of its values. */
interface Level {
  readonly column: number;
  readonly rows: number[];
}

/** Both levels of a column, whatever their coding; none unless it has exactly two values. */
function levelsOf({ x }: Design, j: number): Level[] {
  const values = column(x, j);
  const other = values.find((value) => value !== values[0]);
  if (other === undefined || values.some((value) => value !== values[0] && value !== other)) return [];
  const rows = [...values.keys()];
  return [values[0], other].map((level) => ({ column: j, rows: rows.filter((i) => values[i] === level) }));
}

/** The sets of columns whose levels hold every row exactly once, by Knuth's (2000) search for exact covers. */
function exactCovers(levels: Level[], n: number): number[][] {
  const covers: number[][] = [];
  const covered = new Uint8Array(n);
  let reads = 0;
  const isFree = ({ rows }: Level): boolean => {
    const clash = rows.findIndex((i) => covered[i]);
    reads += clash < 0 ? rows.length : clash + 1;
    return clash < 0;
  };
  const extend = (chosen: number[], open: Level[]): void => {
    const counts = new Int32Array(n);
    for (const { rows } of open) for (const i of rows) counts[i]++;
    reads += n;
    // Branching on the row that the fewest levels hold ends most dead ends at once.
    let row = -1;
    for (let i = 0; i < n; i++) if (!covered[i] && (row < 0 || counts[i] < counts[row])) row = i;
    if (row < 0 && chosen.length > 2) covers.push(chosen);
    for (const level of open.filter(({ rows }) => rows.includes(row))) {
      if (reads > MAX_READS) return;
      for (const i of level.rows) covered[i] = 1;
      const rest = open.filter((other) => other.column !== level.column && isFree(other));
      extend([...chosen, level.column], rest);
      for (const i of level.rows) covered[i] = 0;
    }
  };
  extend([], levels);
  return covers;
}

/** With more columns than rows every column depends on the rest, so only dependences among a few are of interest. */
function smallCircuits(design: Design, used: number[], room: number): number[][] {
  const twins = twinSets(design);
  const copies = new Set(twins.flatMap((set) => set.slice(1)));
  const distinct = used.filter((j) => !copies.has(j));
  const levels = distinct.flatMap((j) => levelsOf(design, j));
  const twoValued = [...new Set(levels.map((level) => level.column))];
  const few = Math.floor(room / 2);
  const covers = twoValued.length <= few ? [twoValued] : exactCovers(levels, design.n);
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
