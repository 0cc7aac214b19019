import { type Context, InputError, type RegressionData, refuseIf } from "@selinf/core";
import {
  Cholesky,
  column,
  crossProduct,
  crossVector,
  dot,
  lawQuantile,
  lawTails,
  leastSquares,
} from "@selinf/numerics";
import { type Design, factorColumns, gather, usedColumns } from "@selinf/solvers";
import { range } from "../common/range.js";
import type { NormalEffect } from "../common/scores.js";
import { varyingColumns } from "../common/targets.js";
import { MODEL_DEFAULTS, type ModelSetOptions } from "./options.js";
import { reduceColumns } from "./reduction.js";
import { checkedRows, randomHalves, subsample } from "./subsample.js";
import type { RowsAndColumns } from "./variance.js";

/** A small model that its F test does not reject. */
export interface CandidateModel {
  /** Its columns, ascending. */
  columns: number[];
  /** Of its F test against the encompassing model; 1 for that model itself. */
  pValue: number;
  /** The largest distance of one of its slopes from that column's estimate, in standard errors. */
  largestZ: number;
  /** Whether all its slopes lie in their intervals. This filter is a heuristic, with no level of its own. */
  refined: boolean;
}

/** A confidence set of models. */
export interface ModelSet {
  /** The columns from which models were formed. */
  encompassing: number[];
  /** The rows on which they were tested. */
  rows: number[];
  /** The level of the F tests. */
  selectionLevel: number;
  /** By size, and then in lexicographic order. */
  models: CandidateModel[];
  /** For each encompassing column, the share of the models that hold it. */
  shares: number[];
  /** The same among the refined models. */
  refinedShares: number[];
}

/** Up to this many columns need no reduction, and the reduction keeps at most the second number. */
const FEW_COLUMNS = 15;
const MAX_ENCOMPASSING = 25;
const MAX_MODELS = 1_000_000;

export function encompassingModel(
  data: RegressionData,
  design: Design,
  y: Float64Array,
  options: ModelSetOptions,
  context: Context,
): RowsAndColumns {
  const { n } = design;
  const used = usedColumns(design);
  const given = options.rows && checkedRows(options.rows, n, "models.rows");
  if (options.encompassing)
    return {
      rows: given ?? range(n),
      columns: varyingColumns(options.encompassing, data, design, "models.encompassing").sort((a, b) => a - b),
    };
  if (used.length <= Math.min(FEW_COLUMNS, (given?.length ?? n) / 2)) return { rows: given ?? range(n), columns: used };
  const rows = given ?? randomHalves(design, context.random)[0];
  const tested = new Set(rows);
  const others = range(n).filter((i) => !tested.has(i));
  refuseIf(
    others.length === 0,
    "models.rows",
    "leaves no rows for the reduction. Give fewer, or give `models.encompassing`",
  );
  const most = Math.min(MAX_ENCOMPASSING, Math.floor(rows.length / 2));
  return {
    rows,
    columns: reduceColumns(subsample(design, y, others), options.repeats ?? MODEL_DEFAULTS.repeats, most, context),
  };
}

function requireCountable(size: number, maxSize: number): void {
  let total = 0;
  for (let k = 1, ways = size; k <= Math.min(maxSize, size); ways *= (size - k) / ++k) total += ways;
  if (total <= MAX_MODELS) return;
  throw new InputError(
    "tooManyModels",
    `${size} columns give ${Math.round(total)} models of up to ${maxSize}, more than ${MAX_MODELS}. Lower \`models.maxSize\`.`,
    "models.maxSize",
  );
}

/** Battey and Reid (2022), section 5. `effects` holds those of the encompassing columns. */
export function modelSetOf(
  design: Design,
  y: Float64Array,
  { rows, columns }: RowsAndColumns,
  effects: NormalEffect[],
  options: ModelSetOptions,
  context: Context,
): ModelSet {
  const { maxSize = MODEL_DEFAULTS.maxSize, selectionLevel = MODEL_DEFAULTS.selectionLevel } = options;
  const size = columns.length;
  requireCountable(size, maxSize);
  const part = subsample(design, y, rows, columns);
  const df = part.room - size;
  if (df < 1)
    throw new InputError(
      "noDegreesOfFreedom",
      `The encompassing model has ${size} columns, too many for ${rows.length} test rows.`,
      "models.encompassing",
    );
  const gram = crossProduct(part.x);
  factorColumns(design, columns, gram, "the encompassing model cannot be fitted to the test rows");
  const cross = crossVector(part.x, part.y);
  const { residual } = leastSquares(part.x, part.y);
  const rss = dot(residual, residual);
  const explained = dot(part.y, part.y) - rss;
  const limits = range(Math.min(maxSize + 1, size)).map((k) =>
    lawQuantile({ family: "f", df1: size - k, df2: df }, 1 - selectionLevel),
  );
  const models: CandidateModel[] = [];
  const factor = new Cholesky(Math.min(maxSize, size));
  const members: number[] = [];
  const consider = (): void => {
    const half = factor.solveLower(gather(cross, members));
    const df1 = size - members.length;
    const statistic = df1 === 0 ? 0 : Math.max(explained - dot(half, half), 0) / df1 / (rss / df);
    if (df1 > 0 && !(statistic <= limits[members.length])) return;
    const slopes = factor
      .solveUpper(half)
      .map((slope, i) => slope / (part.spreads[members[i]] * design.scales[columns[members[i]]]));
    const own = members.map((at) => effects[at]);
    models.push({
      columns: members.map((at) => columns[at]),
      pValue: statistic === 0 ? 1 : lawTails({ family: "f", df1, df2: df }, statistic).sf,
      largestZ: Math.max(
        ...own.map(({ estimate, standardError }, i) => Math.abs(slopes[i] - estimate) / standardError),
      ),
      refined: own.every(({ interval }, i) => interval && interval[0] <= slopes[i] && slopes[i] <= interval[1]),
    });
  };
  // Depth first, so that each model costs one more row of a Cholesky factor, whatever the number of rows.
  const extend = (from: number): void => {
    for (let at = from; at < size && members.length < maxSize; at++) {
      if (members.length === 0) context.progress(at / size);
      factor.append(gather(column(gram, at), members), column(gram, at)[at], 0);
      members.push(at);
      consider();
      extend(at + 1);
      members.pop();
      factor.remove(members.length);
    }
  };
  extend(0);
  models.sort((a, b) => a.columns.length - b.columns.length);
  const sharesIn = (list: CandidateModel[]): number[] =>
    columns.map((j) => list.filter((model) => model.columns.includes(j)).length / Math.max(list.length, 1));
  return {
    encompassing: [...columns],
    rows: [...rows],
    selectionLevel,
    models,
    shares: sharesIn(models),
    refinedShares: sharesIn(models.filter(({ refined }) => refined)),
  };
}
