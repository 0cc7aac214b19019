import { column, createMatrix, type DenseMatrix, selectColumns, selectRows } from "@selinf/numerics";
import { checkIndices } from "./selected.js";

/** The part of a design that a least-squares fit uses. */
export interface ModelOptions {
  /** Default: all. */
  columns?: readonly number[];
  /** Default: all. */
  rows?: readonly number[];
  /** Default: true. */
  intercept?: boolean;
}

/** The chosen rows and columns; with an intercept they are centred, after a first column of ones. */
export function modelMatrix(x: DenseMatrix, { columns, rows, intercept = true }: ModelOptions): DenseMatrix {
  let model = columns ? selectColumns(x, checkIndices(columns, x.columns, "`columns`")) : x;
  if (rows) model = selectRows(model, checkIndices(rows, x.rows, "`rows`"));
  if (!intercept) return model;
  const full = createMatrix(model.rows, model.columns + 1);
  full.data.fill(1, 0, model.rows).set(model.data, model.rows);
  // Centring changes no slope, and keeps a column with a large mean from passing for the intercept.
  for (let j = 1; j < full.columns; j++) {
    const values = column(full, j);
    const mean = values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length + values[0];
    for (let i = 0; i < values.length; i++) values[i] -= mean;
  }
  return full;
}
