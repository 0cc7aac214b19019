import { expect, it } from "vitest";
import { estimateEffects } from "../src/index.js";

it("names just the columns that a dependent one is made of", () => {
  const x = Array.from({ length: 30 }, (_, i) => [1, i % 2, Math.sin(i), 1e6 * Math.cos(i), (i % 2) + 3 * Math.cos(i)]);
  const input = { x, outcomes: x.map((_, i) => [Math.sin(i * i)]), effectColumns: [1], names: [..."abcde"] };
  expect(() => estimateEffects(input)).toThrow('"e" is a combination of "b", "d". Drop it');
});
