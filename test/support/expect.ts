import { InputError } from "@selinf/numerics";
import { expect } from "vitest";

/** Numbers, or nested lists of them, agree within absolute + relative × |expected|; infinities must be equal. */
export function expectClose(actual, expected, { relative = 0, absolute = 0 }, label = "value") {
  if (typeof expected === "number") {
    const close = Number.isFinite(expected)
      ? typeof actual === "number" && Math.abs(actual - expected) <= absolute + relative * Math.abs(expected)
      : actual === expected;
    if (!close) expect.fail(`${label}: got ${actual}, expected ${expected}`);
    return;
  }
  expect(expected?.length, `${label}: nothing to compare with`).toBeTypeOf("number");
  expect(actual?.length, `${label}: length`).toBe(expected.length);
  for (let i = 0; i < expected.length; i++)
    expectClose(actual[i], expected[i], { relative, absolute }, `${label}[${i}]`);
}

/** The call throws an InputError whose message matches. */
export function expectInputError(call: () => unknown, message: RegExp) {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
}

/** Every number in a nested `expected` is matched by `expectClose`; `actual` may have further fields. */
export function expectFields(actual, expected, tolerance, label = "result") {
  if (expected === null) return expect(actual ?? null, label).toBeNull();
  if (typeof expected === "number") return expectClose(actual, expected, tolerance, label);
  if (Array.isArray(expected)) expect(actual, label).toHaveLength(expected.length);
  for (const [key, value] of Object.entries(expected)) expectFields(actual[key], value, tolerance, `${label}.${key}`);
}
