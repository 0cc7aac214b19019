import { InputError, type Random } from "@selinf/core";
import { type DenseMatrix, normalizeColumns, selectColumns, selectRows } from "@selinf/numerics";
import { type Design, gather, isConstant, predictorOrder, scatter } from "@selinf/solvers";
import { range } from "../common/range.js";

/** Some rows and columns, centred again on those rows if there is an intercept. */
export interface Subsample {
  /** Scaled to unit root mean square; a column that is constant on these rows is zero. */
  readonly x: DenseMatrix;
  /** What each column was divided by; 0 for a constant one. */
  readonly spreads: Float64Array;
  readonly y: Float64Array;
  /** The rows, less 1 for an intercept. */
  readonly room: number;
}

export function subsample(
  design: Design,
  response: Float64Array,
  rows: readonly number[],
  columns?: readonly number[],
): Subsample {
  const x = selectRows(columns ? selectColumns(design.x, columns) : design.x, rows);
  const moments = normalizeColumns(x, design.intercept, true);
  const spreads = moments.spreads.map((spread, j) => (isConstant(moments.centers[j], spread) ? 0 : spread));
  for (const [j, spread] of spreads.entries()) if (spread === 0) x.data.fill(0, j * x.rows, (j + 1) * x.rows);
  const y = gather(response, rows);
  normalizeColumns({ rows: y.length, columns: 1, data: y }, design.intercept, false);
  return { x, spreads, y, room: rows.length - Number(design.intercept) };
}

/** The same seed gives the same halves however the rows were sorted. */
export function randomHalves(design: Design, random: Random): [number[], number[]] {
  const { n } = design;
  const order = scatter(predictorOrder(design), random.permutation(n), n);
  return [range(n).filter((i) => order[i] < n / 2), range(n).filter((i) => order[i] >= n / 2)];
}

export function checkedRows(rows: ArrayLike<number> | undefined, n: number, option: string): number[] {
  const list = Array.from(rows ?? []);
  if (
    list.length > 0 &&
    new Set(list).size === list.length &&
    list.every((i) => Number.isInteger(i) && i >= 0 && i < n)
  )
    return list;
  throw new InputError("invalidOption", `\`${option}\` must list distinct rows from 0 to ${n - 1}.`, option);
}
