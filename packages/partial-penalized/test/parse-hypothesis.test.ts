import { expect, it } from "vitest";
import { expectInputError } from "../../../test/support/expect.js";
import { parseHypothesis } from "../src/parse-hypothesis.js";

const read = (text) =>
  parseHypothesis(text).map(
    ({ terms, value }) => `${terms.map(({ name, weight }) => `${weight}:${name}`).join(" ")} | ${value}`,
  );

it.each([
  ["bmi + bp = 0", ["1:bmi 1:bp | 0"]],
  ["-2 * (a - b/4) + 1 == .5c − 3", ["-2:a 0.5:b -0.5:c | -4"]],
  ["2(a+b)=1e-3", ["2:a 2:b | 0.001"]],
  ["a = b = 1", ["1:a | 1", "1:b | 1"]],
  ["a = b = c", ["1:a -1:b | 0", "1:b -1:c | 0"]],
  ["`race: white` - 'x-1' = alk.phos + größe", ["1:race: white -1:x-1 -1:alk.phos -1:größe | 0"]],
])("reads %s", (text, expected) => expect(read(text)).toEqual(expected));

it.each([
  ["a + * b = 0", /a column or a number at character 5\.\n {2}a \+ \* b = 0\n {6}\^$/],
  ["a + b", /"=" or an operator at its end/],
  ["a b = 0", /at character 3/],
  ["(a + b = 0", /needs "\)" at character 8/],
  ["a * b = 0", /not linear at character 3/],
  ["1 / a = 0", /not linear/],
  ["a / 0 = 0", /divides by zero/],
  ["a > 0", /cannot be read at character 3/],
  ["`a = 0", /cannot be read at character 1/],
  ["1 = 1", /names no column/],
  ["", /at its end/],
  ["process.exit(1) = 0", /at character 13/],
  [`${"(".repeat(99)}a`, /nested too deeply/],
])("shows where %s goes wrong", (text, message) => expectInputError(() => parseHypothesis(text), message));
