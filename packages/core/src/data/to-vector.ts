import { InputError } from "@selinf/numerics";
import { show } from "../show.js";
import { describeRow } from "./rows.js";

export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && Number.isInteger((value as ArrayLike<unknown>).length);
}

export function nonFiniteError(value: unknown, field: string, place: string): InputError {
  return new InputError(
    "nonFinite",
    `\`${field}\` holds ${show(value)} ${place}. Every value must be a finite number: correct it or drop the row.`,
    field,
  );
}

/** A checked copy of a list of finite numbers. Errors call it `field`. */
export function toVector(values: ArrayLike<number>, field = "vector"): Float64Array {
  if (!isList(values)) {
    throw new InputError("invalidData", `\`${field}\` must be a list of numbers, not ${show(values)}.`, field);
  }
  const vector = new Float64Array(values.length);
  for (let i = 0; i < vector.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) throw nonFiniteError(value, field, `at ${describeRow(i)}`);
    vector[i] = value;
  }
  return vector;
}
