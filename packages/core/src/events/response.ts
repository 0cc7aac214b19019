import { InputError } from "@selinf/numerics";
import { designMatrix } from "../data/design-matrix.js";
import type { MatrixLike } from "../data/shapes.js";

/** Data with one vector of normal observations: `y`, `estimates` or `values`. */
export type ResponseData =
  | {
      /** A regression's response. */
      y: Float64Array;
    }
  | {
      /** Normal estimates. */
      estimates: Float64Array;
    }
  | {
      /** A series. */
      values: Float64Array | MatrixLike;
    };

function responseField(data: ResponseData): string {
  const field = ["y", "estimates", "values"].find(
    (name) => (data as Record<string, unknown>)[name] instanceof Float64Array,
  );
  if (field) return field;
  throw new InputError("missingField", "The data need a list of numbers as `y`, `estimates` or `values`.", "y");
}

export function responseOf(data: ResponseData): Float64Array {
  return (data as Record<string, Float64Array>)[responseField(data)];
}

export function withResponse<Data extends ResponseData>(data: Data, response: unknown): Data {
  return { ...data, [responseField(data)]: response };
}

/** The data with `x` as a `DesignMatrix`, so that rerunning a selector does not convert it again. */
export function withDenseDesign<Data extends object>(data: Data): Data {
  const { x, names } = data as { x?: MatrixLike; names?: string[] };
  return x === undefined ? data : { ...data, x: designMatrix(x, names) };
}
