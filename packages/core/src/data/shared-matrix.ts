import type { DenseMatrix } from "@selinf/numerics";
import { BoundedCache } from "../caches.js";
import type { MatrixLike } from "./shapes.js";
import { toMatrix } from "./to-matrix.js";

// A registered symbol, so that the ESM and CommonJS copies of this package see the same memory.
const MEMORY: unique symbol = /* @__PURE__ */ Symbol.for("selinf.shared");
/** The values kept per matrix. */
const CAPACITY = 32;

type Shared = DenseMatrix & { [MEMORY]?: { of: Float64Array; values: BoundedCache<unknown> } };

/**
 * A copy of a design for use with many responses. Methods keep with it what they work out from the design alone, such
 * as its Cholesky factor, so later analyses are faster and give the same numbers. Do not change it.
 *
 * @example
 * ```ts
 * const x = shareMatrix(rows);
 * const results = responses.map((y) => infer({ x, y }, lasso()));
 * ```
 */
export function shareMatrix(matrix: MatrixLike): DenseMatrix {
  const copy = toMatrix(matrix, (length: number): Float64Array => new Float64Array(length));
  return Object.assign(copy, { [MEMORY]: { of: copy.data, values: new BoundedCache(CAPACITY) } });
}

/**
 * The value of `compute`, which is kept if the matrix came from {@link shareMatrix}. It must depend on nothing but
 * the matrix and what `key` spells out, draw no random numbers, hold no workspace memory, and never be changed.
 */
export function remember<Value>(matrix: MatrixLike, key: string, compute: () => Value): Value {
  const { data, [MEMORY]: kept } = matrix as Shared;
  return kept && kept.of === data ? (kept.values.get(key, compute) as Value) : compute();
}
