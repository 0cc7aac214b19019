import { type DenseMatrix, InputError } from "@selinf/numerics";
import type { MatrixLike } from "./shapes.js";
import { toMatrix } from "./to-matrix.js";

/** `x` as rules and targets see it, however it was given. It is read-only. */
export interface DesignMatrix extends DenseMatrix {
  /** One entry, which is also `data[row + column * rows]`. */
  get(row: number, column: number): number;
  /** A copy of one column. */
  column(index: number): Float64Array;
  /** A copy of one row. */
  row(index: number): Float64Array;
}

const made: WeakSet<object> = /* @__PURE__ */ new WeakSet();

function within(index: number, count: number, kind: string): number {
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw new InputError("outOfRange", `\`x\` has ${count} ${kind}s, so it has no ${kind} ${index}.`);
}

/** A matrix in any accepted form, with the accessors of a {@link DesignMatrix}. `names` are for its errors. */
export function designMatrix(x: MatrixLike, names?: readonly string[]): DesignMatrix {
  if (made.has(x)) return x as DesignMatrix;
  const converted = toMatrix(x, { names });
  // The caller's own matrix is left as it is.
  const matrix = converted === x ? toMatrix({ ...converted }) : converted;
  const { rows, columns, data } = matrix;
  const get = (i: number, j: number): number => data[within(i, rows, "row") + within(j, columns, "column") * rows];
  made.add(matrix);
  // Not enumerable, so that a copy with other entries, { ...x, data }, does not answer with these.
  return Object.defineProperties(matrix, {
    get: { value: get },
    column: { value: (j: number): Float64Array => data.slice(within(j, columns, "column") * rows, (j + 1) * rows) },
    row: { value: (i: number): Float64Array => new Float64Array(columns).map((_, j) => get(i, j)) },
  }) as DesignMatrix;
}

/** A {@link DesignMatrix} that still answers as the form in which it was given does: `x[i][j]`, or ml-matrix's methods. */
export function inBothForms(x: MatrixLike, names?: readonly string[]): DesignMatrix {
  const design = designMatrix(x, names);
  const accessors = Object.getOwnPropertyDescriptors(design);
  if (Array.isArray(x)) return Object.defineProperties([...x], accessors) as unknown as DesignMatrix;
  if (Object.getPrototypeOf(x) === Object.prototype && !("get" in x && x !== design)) return design;
  return new Proxy(x as DesignMatrix, {
    get(given, key): unknown {
      const value = Reflect.get(Object.hasOwn(design, key) ? design : given, key);
      return typeof value === "function" && key !== "constructor" ? value.bind(given) : value;
    },
  });
}
