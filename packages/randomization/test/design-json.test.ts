import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { designFromJson, designToJson } from "../src/index.js";
import { analyse, complete } from "./support.js";

// This file is never edited: every later release must open it, whole.
const stored = readFileSync(new URL("../../../test/formats/design-1.json", import.meta.url), "utf8");

test("a design of format version 1 opens whole, and is written back the same", () => {
  expect(designFromJson(stored)).toEqual(JSON.parse(stored));
  expect(JSON.parse(designToJson(designFromJson(stored)))).toEqual(JSON.parse(stored));
});

test("it still means the same", () => {
  const data = {
    outcome: [0, 1, 1, 0, 0, 5, 1, 6, 4, 0, 1, 5, 0, 3, 2, 2],
    arm: [0, 1, 0, 1, 0, 1, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1],
    group: [...Array(4).fill("low"), ...Array(12).fill("high")],
    stage: [...Array(8).fill("first"), ...Array(4).fill("second"), "third", "third", "fourth", "fifth"],
  };
  // Only the observed assignment is this extreme: one of 6 first stages, one of 4 balanced second stages, and a control
  // then a treated unit after a lead of 3. The last two stages have no weight.
  const chance = (lead) => Math.min(0.8, 1 / (1 + Math.exp(-0.5 * lead)));
  const { pValue, statistic, details } = analyse(data, designFromJson(stored));
  expect(details).toMatchObject({ decisions: [2, 1, "high"], freeUnits: 12, sampler: "enumeration" });
  expect(statistic).toBeCloseTo(5 + 4 + 1.5, 12);
  expectClose(pValue * details.selectionProbability, (chance(3) * (1 - chance(3))) / (6 * 4), { relative: 1e-10 });
});

const withStage = (stage) => JSON.stringify({ formatVersion: 1, stages: [stage] });

test.each([
  ['{"formatVersion": 2, "phases": []}', /format version 2.*Upgrade/],
  ['{"formatVersion": "1", "stages": []}', /formatVersion/],
  ["{", /not JSON/],
  ["[]", /must be an object/],
  ['{"stages": []}', /at least one stage/],
  [withStage(null), /mechanism` is required/],
  [withStage({ mechanism: { type: "compleet" } }), /Did you mean "complete"/],
  [withStage({ mechanism: complete, decides: {} }), /Did you mean `design.stages\[0\].decide`/],
  [withStage({ mechanism: { type: "bernoulli" } }), /exactly one of/],
  [withStage({ mechanism: { type: "bernoulli", probabilities: { a: 0.5, b: 0.2 } } }), /add up to 1/],
  [withStage({ mechanism: complete, decide: { type: "threshold", cuts: [1, 0] } }), /must ascend/],
  [withStage({ mechanism: complete, decide: { type: "bestArm", arms: [] } }), /arms` is empty/],
])("a bad file is refused: %s", (text, message) => expectInputError(() => designFromJson(text), message));

test("a design with code cannot be written", () => {
  expectInputError(() => designToJson({ stages: [{ mechanism: complete, decide: () => 1 }] }), /`decide` is code/);
});
