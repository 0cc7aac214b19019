import { infer } from "@selinf/core";
import { createRandom, normalQuantile } from "@selinf/numerics";
import { checkRegion } from "@selinf/testkit";
import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { winners } from "../src/index.js";
import { randomEstimates } from "./support.js";

const EVENTS = ["own", "exact"];
const RULES = ["largest", "smallest"].flatMap((best) => ["estimate", "z"].map((rankBy) => ({ best, rankBy })));

test.each(RULES)("the regions of %o equal ranking afresh", (rule) => {
  const random = createRandom(4);
  for (const factors of [0, 1, 3])
    for (const count of [1, 3, 8])
      for (const conditioning of EVENTS)
        checkRegion(winners({ ...rule, count, conditioning }), randomEstimates(random, 9, factors), { points: 30 });
});

test("the winners are those that sorting gives, best first, however many are kept", () => {
  const estimates = createRandom(2).fillNormal(new Float64Array(500));
  const sorted = [...estimates.keys()].sort((a, b) => estimates[b] - estimates[a]);
  for (const count of [1, 7, 499])
    expect(infer({ estimates }, winners({ count })).effects.map(({ index }) => index)).toEqual(sorted.slice(0, count));
});

test("the smallest are the largest of the negated estimates", () => {
  const data = randomEstimates(createRandom(6), 8, 2);
  const negated = { ...data, estimates: data.estimates.map((value) => -value) };
  const largest = infer(data, winners({ count: 2 })).effects;
  const smallest = infer(negated, winners({ count: 2, best: "smallest" })).effects;
  expectClose(
    smallest.map(({ pValue, interval }) => [pValue, -interval[1], -interval[0]]),
    largest.map(({ pValue, interval }) => [pValue, ...interval]),
    { relative: 1e-8 },
  );
});

test("after a near tie, a hybrid interval stays inside Šidák's, while a conditional one runs away", () => {
  const data = { estimates: [2, 2 - 1e-6, 0, -1] };
  const reach = normalQuantile((1 + 0.995 ** (1 / 4)) / 2);
  const hybrid = infer(data, winners());
  expect(Math.max(...hybrid.effects[0].interval.map((end) => Math.abs(end - 2)))).toBeLessThanOrEqual(reach);
  expect(hybrid.guarantee.scope).toBe("marginal");
  const conditional = infer(data, winners({ hybrid: false }));
  expect(conditional.effects[0].interval[0]).toBeLessThan(-1e5);
  expect(conditional.guarantee.scope).toBe("conditional");
});

test("refuses to keep every estimate, and to break a tie at the cut", () => {
  expectInputError(() => infer({ estimates: [1, 2] }, winners({ count: 2 })), /`count`/);
  expectInputError(
    () => infer({ estimates: [2, 2, 1], names: ["A", "B", "C"] }, winners()),
    /"A" rests on an exact tie/,
  );
});
