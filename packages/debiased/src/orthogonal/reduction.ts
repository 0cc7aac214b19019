import { type Context, InputError, type Random } from "@selinf/core";
import { Cholesky, column, crossProduct, crossVector, dot, lawQuantile, selectColumns } from "@selinf/numerics";
import { gather } from "@selinf/solvers";
import { range } from "../common/range.js";
import type { Subsample } from "./subsample.js";

/** The retention rules of Cox and Battey (2017), as Battey and Reid (2022, Appendix B) apply them. */
const NEAR_COPY = 0.95;
const KEPT_PER_LINE = 2;
const LINES_NEEDED = 2;
const SQUARE_LEVEL = 0.01;

/** The size of each column's t statistic in their joint regression; 0 for one that depends on the others. */
function tStatistics({ x, y, room }: Subsample, columns: number[]): { sizes: number[]; df: number } {
  const own = selectColumns(x, columns);
  const { factor, kept } = Cholesky.ofIndependent(crossProduct(own));
  const df = room - kept.length;
  if (df < 1) {
    throw new InputError(
      "tooFewRows",
      `The reduction regresses on ${columns.length} columns at a time, which its ${x.rows} rows cannot bear. Give \`models.encompassing\`.`,
      "models.encompassing",
    );
  }
  const cross = gather(crossVector(own, y), kept);
  const slopes = factor.solve(cross);
  const variance = Math.max(dot(y, y) - dot(slopes, cross), Number.EPSILON * dot(y, y)) / df;
  const inverse = factor.inverse();
  const sizes = columns.map(() => 0);
  for (const [i, at] of kept.entries()) sizes[at] = Math.abs(slopes[i]) / Math.sqrt(variance * column(inverse, i)[i]);
  return { sizes, df };
}

/** The lines, along every axis, of a cube or square that holds the columns at random places among blanks. */
function linesOf(columns: number[], dimensions: number, random: Random): number[][] {
  let side = 1;
  while (side ** dimensions < columns.length) side++;
  const cells = Array.from(random.permutation(side ** dimensions), (at): number | undefined => columns[at]);
  return range(dimensions).flatMap((axis) => {
    const stride = side ** axis;
    const starts = range(cells.length).filter((cell) => Math.floor(cell / stride) % side === 0);
    return starts
      .map((start) => range(side).flatMap((step) => cells[start + step * stride] ?? []))
      .filter((line) => line.length > 0);
  });
}

function survivors(part: Subsample, candidates: number[], random: Random): Set<number> {
  const votes = new Map<number, number>();
  for (const line of linesOf(candidates, 3, random)) {
    const { sizes } = tStatistics(part, line);
    for (const at of range(line.length)
      .sort((a, b) => sizes[b] - sizes[a])
      .slice(0, KEPT_PER_LINE))
      votes.set(line[at], (votes.get(line[at]) ?? 0) + 1);
  }
  const remaining = candidates.filter((j) => (votes.get(j) ?? 0) >= LINES_NEEDED);
  return new Set(
    linesOf(remaining, 2, random).flatMap((line) => {
      const { sizes, df } = tStatistics(part, line);
      const critical = -lawQuantile({ family: "t", df }, SQUARE_LEVEL / 2);
      return line.filter((_, at) => sizes[at] > critical);
    }),
  );
}

/** The columns, ascending, that survive at least half of the random arrangements; the `most` steadiest if there are more. */
export function reduceColumns(part: Subsample, repeats: number, most: number, { random, progress }: Context): number[] {
  const { x, spreads } = part;
  const candidates: number[] = [];
  for (let j = 0; j < x.columns; j++) {
    const isCopy = j > 0 && Math.abs(dot(column(x, j), column(x, j - 1))) > NEAR_COPY * x.rows;
    if (spreads[j] > 0 && !isCopy) candidates.push(j);
  }
  const counts = new Int32Array(x.columns);
  for (let repeat = 0; repeat < repeats; repeat++) {
    progress(repeat / repeats);
    for (const j of survivors(part, candidates, random)) counts[j]++;
  }
  return candidates
    .filter((j) => counts[j] >= repeats / 2)
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, most)
    .sort((a, b) => a - b);
}
