import { expect, test } from "vitest";
import { describeSample, formatResult } from "../src/index.js";

test.each([
  [{ rows: 1 }, "1 row used"],
  [{ rows: 442, response: "y", dropped: 0 }, "response y; 442 rows used, none dropped"],
  [{ rows: 276, response: "time", dropped: 142 }, "response time; 276 rows used, 142 dropped"],
])("%j in words", (sample, words) => expect(describeSample(sample)).toBe(words));

test.each([
  ["table", "a_b"],
  ["markdown", "a\\_b"],
  ["latex", "a\\_b"],
])("the %s format names the response and counts the rows", (format, response) => {
  const guarantee = { accuracy: "exact", scope: "marginal", given: "", assumptions: [] };
  const sample = { rows: 9, response: "a_b", dropped: 2 };
  const result = { method: "m", alpha: 0.05, target: "T.", guarantee, effects: [], warnings: [], sample };
  expect(formatResult(result, { format })).toContain(`Data: response ${response}; 9 rows used, 2 dropped.`);
});
