import { CheckError } from "./check-error.js";

/** A deep copy of the own fields of any value, with typed arrays as arrays. */
export function snapshot(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], snapshot);
  if (value instanceof Set || value instanceof Map) return Array.from(value as Iterable<unknown>, snapshot);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, snapshot(member)]));
}

/** The path of the first place where two snapshots differ, such as ".y.3"; undefined if they are equal. */
export function firstDifference(a: unknown, b: unknown): string | undefined {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) {
    return a === b || Object.is(a, b) ? undefined : "";
  }
  const [left, right] = [a, b] as Record<string, unknown>[];
  for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
    const below = firstDifference(left[key], right[key]);
    if (below !== undefined) return `.${key}${below}`;
  }
  return undefined;
}

/** Runs `task`, and fails if it changed the data. */
export function leavingUnchanged<Value>(data: unknown, name: string, task: () => Value): Value {
  const before = snapshot(data);
  const value = task();
  const changed = firstDifference(before, snapshot(data));
  if (changed !== undefined) throw new CheckError(`"${name}" changed its input, at data${changed}.`);
  return value;
}
