import {
  checkAnyData,
  createContext,
  type DataInput,
  formatResult,
  type InferOptions,
  InputError,
  infer,
  type MatrixLike,
  type Method,
  type Result,
  resultFromJson,
  resultToJson,
  toMatrix,
} from "@selinf/core";
import { Matrix } from "ml-matrix";
import { checkEffects } from "./check-effects.js";
import { CheckError, ensure } from "./check-error.js";
import { firstDifference, leavingUnchanged, snapshot } from "./compare.js";

type Fields = Record<string, unknown>;

function ensureSame(a: unknown, b: unknown, fault: string): void {
  const place = firstDifference(snapshot(a), snapshot(b));
  ensure(place === undefined, `${fault}, at result${place}.`);
}

function rowsOf(matrix: MatrixLike): number[][] {
  const { rows, columns, data } = toMatrix(matrix);
  return Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => data[i + j * rows]));
}

const OTHER_FORMS: ((matrix: MatrixLike) => MatrixLike)[] = [
  (matrix) => (Array.isArray(matrix) ? toMatrix(matrix) : rowsOf(matrix)),
  (matrix) => new Matrix(rowsOf(matrix)),
];

function matrixFields(data: Fields): string[] {
  return ["x", "covariance", "values"].filter((field) => data[field] && !(data[field] instanceof Float64Array));
}

/** Copies of the data with one fault each, and the words for it. */
function* spoiled(data: Fields): Iterable<[string, Fields]> {
  const matrices = matrixFields(data);
  const vectors = Object.keys(data).filter((field) => data[field] instanceof Float64Array);
  for (const bad of [Number.NaN, Infinity, null]) {
    for (const field of vectors) {
      yield [`${bad} in ${field}`, { ...data, [field]: [...(data[field] as Float64Array).slice(0, -1), bad] }];
    }
    for (const field of matrices) {
      const rows: unknown[][] = rowsOf(data[field] as MatrixLike);
      rows[rows.length - 1][0] = bad;
      yield [`${bad} in ${field}`, { ...data, [field]: rows }];
    }
  }
  if (matrices.length + vectors.length < 2) return;
  for (const field of vectors) yield [`a short ${field}`, { ...data, [field]: (data[field] as Float64Array).slice(1) }];
}

function ensureThrows(task: () => unknown, expected: (error: unknown) => boolean, fault: string): void {
  try {
    task();
  } catch (error) {
    if (expected(error)) return;
    throw new CheckError(`${fault}: it threw ${error}.`);
  }
  throw new CheckError(`${fault}: it returned a result.`);
}

/**
 * The conformance suite, which every method must pass. It throws a `CheckError` unless the method changes no input,
 * repeats itself for a seed, holds no NaN, survives JSON, has p-values and intervals that agree, reads every form of
 * matrix alike, can be stopped, and refuses bad input. It returns the result on the data.
 *
 * @example
 * ```ts
 * checkMethod(lasso({ lambda: 9 }), { x, y });
 * ```
 */
export function checkMethod<Data, Details extends object, Extra>(
  method: Method<Data, Details, Extra>,
  input: NoInfer<DataInput<Data>>,
  options: InferOptions = {},
): Result<Details, Extra> {
  const name = `"${method.name}"`;
  const run = (data: unknown, more: InferOptions = {}): Result<Details, Extra> =>
    infer(data as DataInput<Data>, method, { ...options, ...more });

  // infer hands out copies of vectors, which would hide a method that writes to them, so this run goes without it.
  const data = checkAnyData<Data>(input) as Fields;
  leavingUnchanged(data, method.name, () => method.run(data as Data, createContext(options)));
  let result: Result<Details, Extra>;
  try {
    result = leavingUnchanged(input, method.name, () => run(input));
  } catch (error) {
    throw error instanceof CheckError ? error : new CheckError(`${name} failed: ${(error as Error).message}`);
  }
  const first = snapshot(result);

  ensure(result.target.length > 0, `${name} does not say what it estimates.`);
  checkEffects(result);
  try {
    ensureSame(resultFromJson(resultToJson(result)), result, `The result of ${name} changes in JSON`);
  } catch (error) {
    throw error instanceof InputError ? new CheckError(`The result of ${name} is malformed. ${error.message}`) : error;
  }
  for (const format of ["table", "csv", "markdown", "latex"] as const) {
    ensure(
      !formatResult(result, { format }).includes("[object Object]"),
      `${name} has a column that cannot be printed.`,
    );
  }

  const stop = new Error("stop");
  const stopOnceUnderWay = (fraction: number): void => {
    if (fraction > 0) throw stop;
  };
  ensureThrows(
    () => run(input, { onProgress: stopOnceUnderWay }),
    (error) => error === stop,
    `${name} cannot be stopped`,
  );
  for (const [fault, bad] of spoiled(data)) {
    ensureThrows(
      () => run(bad),
      (error) => error instanceof InputError,
      `${name} must refuse ${fault} with an InputError`,
    );
  }

  ensureSame(run(input), first, `${name} gives another result for the same seed`);
  const matrices = matrixFields(data);
  for (const otherForm of matrices.length > 0 ? OTHER_FORMS : []) {
    const converted = Object.fromEntries(matrices.map((field) => [field, otherForm(data[field] as MatrixLike)]));
    const other = leavingUnchanged(converted, method.name, () => run({ ...data, ...converted }));
    ensureSame(other, first, `${name} gives another result for another form of matrix`);
  }
  ensureSame(result, first, `A later run of ${name} changed an earlier result`);
  return result;
}
