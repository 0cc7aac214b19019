import { checkData, type DataInput, type DenseMatrix, InputError, type SeriesData, toMatrix } from "@selinf/core";
import { column, createMatrix } from "@selinf/numerics";

/** A checked series, with a row per observation. */
export interface Series {
  values: DenseMatrix;
  x?: DenseMatrix;
}

export function toSeries(input: DataInput<SeriesData>): Series {
  const data = checkData(input, "series", []);
  const values =
    data.values instanceof Float64Array ? asColumn(data.values) : toMatrix(data.values, { field: "values" });
  if (!data.x) return { values };
  if (values.columns > 1) {
    const message = `With covariates \`x\`, \`values\` must be one response, not ${values.columns} columns.`;
    throw new InputError("invalidData", message, "values");
  }
  return { values, x: toMatrix(data.x) };
}

export function asColumn(data: Float64Array): DenseMatrix {
  return { rows: data.length, columns: 1, data };
}

export function columnsOf(matrix: DenseMatrix): Float64Array[] {
  return Array.from({ length: matrix.columns }, (_, j) => column(matrix, j));
}

/** A new matrix whose entry (i, j) is `entry(old value, i, j)`. */
export function mapEntries(matrix: DenseMatrix, entry: (value: number, i: number, j: number) => number): DenseMatrix {
  const { rows, columns, data } = matrix;
  const out = createMatrix(rows, columns);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) out.data[i + j * rows] = entry(data[i + j * rows], i, j);
  }
  return out;
}

/** The rows from `start` up to `end`. */
export function sliceRows(matrix: DenseMatrix, start: number, end: number): DenseMatrix {
  const out = createMatrix(end - start, matrix.columns);
  for (let j = 0; j < matrix.columns; j++) out.data.set(column(matrix, j).subarray(start, end), j * out.rows);
  return out;
}

export function rowOf({ rows, columns, data }: DenseMatrix, i: number): number[] {
  return Array.from({ length: columns }, (_, j) => data[i + j * rows]);
}
