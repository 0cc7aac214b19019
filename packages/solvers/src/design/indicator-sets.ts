import { column } from "@selinf/numerics";
import type { Design } from "./design.js";

/** The search can take exponential time, so it stops after reading this many entries. */
const MAX_READS = 5e7;
/** Its first round looks for sets of up to this many indicators, and each further one for twice as many. */
const FIRST_SIZE = 4;

/** The rows that a two-valued column marks. */
export interface Level {
  readonly column: number;
  readonly rows: number[];
}

/** The rows of a two-valued column's larger value; and those of the other too if it is the rarer, as in a reversed coding. */
export function levelsOf({ x }: Design, j: number): Level[] {
  const values = column(x, j);
  const other = values.find((value) => value !== values[0]);
  if (other === undefined || values.some((value) => value !== values[0] && value !== other)) return [];
  const larger = Math.max(values[0], other);
  const [marked, rest]: number[][] = [[], []];
  for (let i = 0; i < values.length; i++) (values[i] === larger ? marked : rest).push(i);
  return (rest.length <= marked.length ? [marked, rest] : [marked]).map((rows) => ({ column: j, rows }));
}

/** The runs of neighbouring columns that mark every row exactly once, however long they are. */
function adjacentCovers(levels: Level[], n: number): number[][] {
  const own = levels.filter((level, at) => level.column !== levels[at - 1]?.column);
  return own.flatMap((_, from): number[][] => {
    const covered = new Uint8Array(n);
    for (let to = from, count = 0; to < own.length && !own[to].rows.some((i) => covered[i]); to++) {
      for (const i of own[to].rows) covered[i] = 1;
      count += own[to].rows.length;
      if (count === n) return [own.slice(from, to + 1).map((level) => level.column)];
    }
    return [];
  });
}

/** Knuth's (2000) search for exact covers, in rounds of growing size. */
function scatteredCovers(levels: Level[], n: number): number[][] {
  const covered = new Uint8Array(n);
  let found: number[][] = [];
  let reads = 0;
  const isSpent = (): boolean => reads > MAX_READS || found.length > levels.length;
  const isFree = ({ rows }: Level): boolean => {
    let at = 0;
    while (at < rows.length && !covered[rows[at]]) at++;
    reads += at + 1;
    return at === rows.length;
  };
  /** `open` holds the levels that fit beside the chosen ones, largest first. */
  const extend = (chosen: number[], open: Level[], left: number, slots: number): void => {
    if (left === 0 && chosen.length > 2) found.push(chosen);
    if (left === 0 || open.slice(0, slots).reduce((sum, { rows }) => sum + rows.length, 0) < left) return;
    const counts = new Int32Array(n);
    for (const { rows } of open) for (const i of rows) counts[i]++;
    reads += n;
    // Branching on the row that the fewest levels hold ends most dead ends at once.
    let row = -1;
    for (let i = 0; i < n; i++) if (!covered[i] && (row < 0 || counts[i] < counts[row])) row = i;
    for (const level of open.filter(({ rows }) => rows.includes(row))) {
      if (isSpent()) return;
      for (const i of level.rows) covered[i] = 1;
      extend([...chosen, level.column], open.filter(isFree), left - level.rows.length, slots - 1);
      for (const i of level.rows) covered[i] = 0;
    }
  };
  const bySize = levels.toSorted((a, b) => b.rows.length - a.rows.length);
  for (let size = FIRST_SIZE; ; size *= 2) {
    const smaller = found;
    found = [];
    extend([], bySize, n, size);
    // Enough rare columns cover the rows by chance in countless ways, and those are no factors.
    if (isSpent()) return size === FIRST_SIZE ? found : smaller;
    if (size >= n / 2) return found;
  }
}

/** The sets of columns whose levels hold each of the n rows exactly once. */
export function indicatorSets(levels: Level[], n: number): number[][] {
  return [...adjacentCovers(levels, n), ...scatteredCovers(levels, n)];
}
