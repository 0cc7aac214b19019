import { type DenseMatrix, InputError } from "@selinf/numerics";
import { show } from "../show.js";
import { describeRow } from "./rows.js";
import type { IndexedMatrix, MatrixLike } from "./shapes.js";
import { isList, nonFiniteError } from "./to-vector.js";

/** How `toMatrix` stores its result and words its errors. */
export interface MatrixOptions {
  /** Supplies the storage, such as `allocate` of `@selinf/numerics`. With it the result is always a copy. Default: an ordinary array. */
  allocate?: (length: number) => Float64Array;
  /** What errors call the matrix. Default: "x". */
  field?: string;
  /** What errors call its columns. Default: their indices. */
  names?: readonly string[];
}

/** Matrices whose entries were checked when they were made here, so that a search along a line checks only once. */
const checked: WeakSet<object> = /* @__PURE__ */ new WeakSet();

function isIndexed(matrix: MatrixLike): matrix is IndexedMatrix {
  return typeof (matrix as IndexedMatrix).get === "function" && !checked.has(matrix);
}

/** The numbers of rows and columns of a matrix in any accepted form, without reading its entries. */
export function matrixSize(matrix: MatrixLike, field = "x"): { rows: number; columns: number } {
  const fail = (problem: string): InputError => new InputError("invalidData", `\`${field}\` ${problem}.`, field);
  const forms = "must be an array of rows, an ml-matrix Matrix or { rows, columns, data }";
  if (Array.isArray(matrix)) {
    if (matrix.length === 0) throw fail("has no rows");
    if (!isList(matrix[0])) throw fail(`${forms}, but its first row is ${show(matrix[0])}`);
    if (matrix[0].length === 0) throw fail("has no columns");
    return { rows: matrix.length, columns: matrix[0].length };
  }
  const { rows, columns, data } = (matrix ?? {}) as DenseMatrix;
  if (!Number.isInteger(rows) || !Number.isInteger(columns)) throw fail(`${forms}, not ${show(matrix)}`);
  if (rows < 1 || columns < 1) throw fail(`has no ${rows < 1 ? "rows" : "columns"}`);
  if (!isIndexed(matrix) && (!isList(data) || data.length !== rows * columns)) {
    throw fail(`is ${rows} by ${columns}, so its data must hold ${rows * columns} numbers`);
  }
  return { rows, columns };
}

/** Copies four rows from row i on, so that the writes share cache lines. False if an entry may be bad. */
function transposeFour(source: readonly ArrayLike<unknown>[], i: number, columns: number, data: Float64Array): boolean {
  const rows = source.length;
  const r0 = source[i];
  const r1 = source[i + 1];
  const r2 = source[i + 2];
  const r3 = source[i + 3];
  for (let j = 0, at = i; j < columns; j++, at += rows) {
    const a = r0[j];
    const b = r1[j];
    const c = r2[j];
    const d = r3[j];
    if (typeof a !== "number" || typeof b !== "number" || typeof c !== "number" || typeof d !== "number") return false;
    if (!Number.isFinite(a + b + (c + d))) return false;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
    data[at + 3] = d;
  }
  return true;
}

/** The fast copy of an array of rows. False if it has too few rows, or an entry may be bad. */
function transposeRows(source: readonly ArrayLike<number>[], columns: number, data: Float64Array): boolean {
  const last = source.length - 4;
  // The last block overlaps the one before.
  for (let i = 0; i < last; i += 4) if (!transposeFour(source, i, columns, data)) return false;
  return last >= 0 && transposeFour(source, last, columns, data);
}

function checkRowLengths(source: readonly ArrayLike<number>[], columns: number, field: string): void {
  for (let i = 0; i < source.length; i++) {
    if (isList(source[i]) && source[i].length === columns) continue;
    const found = isList(source[i]) ? `has ${source[i].length} values` : `is ${show(source[i])}`;
    throw new InputError(
      "lengthMismatch",
      `Row ${i} of \`${field}\` ${found}, but row 0 has ${columns} values.`,
      field,
    );
  }
}

function allFinite(values: ArrayLike<number>): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/**
 * A matrix in any accepted form as a column-major one, with every entry checked. One that is already column-major is
 * returned as it is unless `allocate` is given, so treat the result as read-only.
 */
export function toMatrix(matrix: MatrixLike, options: MatrixOptions | MatrixOptions["allocate"] = {}): DenseMatrix {
  const {
    allocate,
    field = "x",
    names,
  }: MatrixOptions = typeof options === "function" ? { allocate: options } : options;
  const { rows, columns } = matrixSize(matrix, field);
  const storage = (): Float64Array => (allocate ? allocate(rows * columns) : new Float64Array(rows * columns));
  const copyEntries = (entry: (i: number, j: number) => number, data = storage()): Float64Array => {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) {
        const value = entry(i, j);
        if (!Number.isFinite(value)) {
          throw nonFiniteError(value, field, `in column ${names ? show(names[j]) : j}, at ${describeRow(i)}`);
        }
        data[i + j * rows] = value;
      }
    }
    return data;
  };

  let data: Float64Array;
  if (Array.isArray(matrix)) {
    checkRowLengths(matrix, columns, field);
    data = storage();
    // The slow pass finds the entry to name in the error.
    if (!transposeRows(matrix, columns, data)) copyEntries((i, j) => matrix[i][j], data);
  } else if (isIndexed(matrix)) {
    data = copyEntries((i, j) => matrix.get(i, j));
  } else {
    const dense = matrix as DenseMatrix;
    if (!checked.has(dense) && !(dense.data instanceof Float64Array && allFinite(dense.data))) {
      data = copyEntries((i, j) => dense.data[i + j * rows]);
    } else if (allocate) {
      data = storage();
      data.set(dense.data);
    } else {
      if (checked.has(dense)) return dense;
      data = dense.data;
    }
  }
  const result = { rows, columns, data };
  checked.add(result);
  return result;
}
