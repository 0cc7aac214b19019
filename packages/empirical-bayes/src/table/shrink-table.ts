import {
  type Accuracy,
  type Context,
  checkData,
  type Effect,
  type Findings,
  formatNumber,
  InputError,
  type Label,
  type Method,
  methodOf,
  type TableData,
  type Warning,
} from "@selinf/core";
import { riskNotes } from "../risk-notes.js";
import type { Additive } from "./additive.js";
import { type Cells, cellsOf, type Layout, layoutOf, unlinkedLevel } from "./cells.js";
import { estimateSigma } from "./estimate-sigma.js";
import { fitTable } from "./fit-table.js";
import { leastSquares } from "./least-squares.js";
import {
  type ShrinkTableOptions,
  SURE_RULES,
  type TableEstimator,
  type TableSettings,
  tableSettings,
} from "./options.js";

/** The `details` of a {@link shrinkTable} result. */
export interface ShrinkTableDetails {
  /** The rule used. */
  estimator: TableEstimator;
  /** The row levels. The effects list the cells row by row. */
  rows: Label[];
  /** The column levels. */
  columns: Label[];
  /** The standard deviation of one observation, as given or estimated. */
  sigma: number;
  /** The estimated mean squared error per cell, which can be negative. A disconnected table has none. */
  risk?: number;
  /** False where the rule or sigma was fitted to the same data; `risk` then tends to be too low. */
  riskIsUnbiased: boolean;
  /** The same error for weighted least squares. */
  plainRisk?: number;
  /** The value that was shrunk towards. Under a SURE rule it is a tuning constant, not a grand mean. */
  mu?: number;
  /** The prior standard deviation of the row effects over sigma; Infinity if they were not shrunk. */
  lambdaA?: number;
  /** The same for the column effects. */
  lambdaB?: number;
}

/** The further fields of a {@link shrinkTable} effect. An empty cell has no plain `estimate`. */
export interface ShrunkenCell {
  /** Its row level. */
  row: Label;
  /** Its column level. */
  column: Label;
  /** Its number of observations. */
  count: number;
}

function effectsOf(
  { rowLevels, columnLevels, counts, means }: Layout,
  { turned, centre }: Cells,
  table: Additive,
  sigma: number,
): (Effect & ShrunkenCell)[] {
  const [byRow, byColumn] = turned ? [table.columns, table.rows] : [table.rows, table.columns];
  return rowLevels.flatMap((row, i) =>
    columnLevels.map((column, j) => {
      const count = counts.data[i + j * counts.rows];
      const effect: Effect & ShrunkenCell = {
        name: `${row}, ${column}`,
        index: i * counts.columns + j,
        adjustedEstimate: centre + (byRow[i] + byColumn[j]),
        row,
        column,
        count,
      };
      return count > 0
        ? Object.assign(effect, { estimate: means.data[i + j * counts.rows], standardError: sigma / Math.sqrt(count) })
        : effect;
    }),
  );
}

function summaryOf(
  { estimator, rows, columns, sigma, risk, riskIsUnbiased, plainRisk, mu, lambdaA, lambdaB }: ShrinkTableDetails,
  empty: number,
): string[] {
  const parameters = Object.entries({ sigma, mu, lambdaA, lambdaB }).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name} ${formatNumber(value, 4)}`],
  );
  const lines = [`${rows.length} by ${columns.length} cells, ${empty} empty, by ${estimator}`, parameters.join(", ")];
  if (risk === undefined || plainRisk === undefined) return lines;
  if (estimator === "leastSquares") return [...lines, `mean squared error ${formatNumber(risk, 4)}`];
  const error = `estimated ${estimator === "sureWeighted" ? "count-weighted " : ""}mean squared error ${formatNumber(risk, 4)}`;
  return [
    ...lines,
    `${error}${riskIsUnbiased ? "" : " (optimistic)"}, against ${formatNumber(plainRisk, 4)} for least squares`,
  ];
}

function accuracyOf({ estimator, sigma }: TableSettings): Accuracy {
  if (sigma === undefined) return "heuristic";
  if (estimator === "leastSquares" || estimator === "fixed") return "exact";
  return SURE_RULES.includes(estimator) ? "asymptotic" : "heuristic";
}

function connectionWarnings(layout: Layout, { estimator }: TableSettings): Warning[] {
  const gap = unlinkedLevel(layout);
  if (!gap) return [];
  if (estimator === "ml" || estimator === "reml")
    return [
      {
        code: "disconnected",
        message: `The table is disconnected: ${gap}. Comparisons across the gap rest on the prior alone, and there is no risk estimate.`,
      },
    ];
  const message = `The table is disconnected: ${gap}, so some cell means cannot be estimated. Analyse the parts apart, or use the \`estimator\` "ml" or "reml".`;
  throw new InputError("disconnected", message, "row");
}

function run(data: TableData, settings: TableSettings, context: Context): Findings<ShrinkTableDetails, ShrunkenCell> {
  const { estimator } = settings;
  const layout = layoutOf(checkData(data, "table", []));
  const cells = cellsOf(layout);
  const disconnected = connectionWarnings(layout, settings);
  const weighted = disconnected.length > 0 ? undefined : leastSquares(cells, true);
  const { sigma, assumption } =
    settings.sigma === undefined
      ? estimateSigma(layout, cells, weighted)
      : { sigma: settings.sigma, assumption: undefined };
  const { table, ...fit } = fitTable(cells, weighted, sigma ** 2, settings, context);
  const { rows, columns, data: counts } = layout.counts;
  // Weighted by the counts, least squares has one unit of variance for each free parameter.
  const unitRisk =
    estimator === "sureWeighted"
      ? (rows + columns - 1) / counts.reduce((sum, count) => sum + count)
      : weighted && weighted.totalVariance / counts.length;
  const accuracy = accuracyOf(settings);
  const details = {
    estimator,
    rows: layout.rowLevels,
    columns: layout.columnLevels,
    sigma,
    ...fit,
    riskIsUnbiased: accuracy === "exact",
    plainRisk: unitRisk && sigma ** 2 * unitRisk,
  };
  return {
    target: "The mean of every cell, empty ones included, as a point estimate with no interval.",
    guarantee: {
      accuracy,
      scope: "none",
      given: "",
      assumptions: [
        "a row effect plus a column effect, with no interaction",
        "independent normal errors of one variance",
        ...(assumption ? [assumption] : []),
      ],
    },
    effects: effectsOf(layout, cells, table, sigma),
    warnings: disconnected,
    details,
    summary: [...summaryOf(details, counts.length - cells.observed), ...riskNotes(fit.risk)],
    extraColumns: [{ field: "count", label: "count" }],
  };
}

/**
 * Estimates every cell of an unbalanced two-way table by shrinking its row and column effects (Weinstein 2015). It gives
 * no interval, and promises nothing for any single cell.
 *
 * @example
 * ```ts
 * infer({ values: scores, row: student, column: examiner }, shrinkTable());
 * ```
 */
export function shrinkTable(options: ShrinkTableOptions = {}): Method<TableData, ShrinkTableDetails, ShrunkenCell> {
  const settings = tableSettings(options);
  return methodOf("shrinkTable", (data, context) => run(data, settings, context));
}
