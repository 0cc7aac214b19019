import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { expect, it } from "vitest";
import { forwardStepwise, lassoPath, leastAngle, marginalScreening } from "../src/index.js";

const factorial = Array.from({ length: 64 }, (_, i) => Array.from({ length: 6 }, (_, j) => ((i >> j) & 1 ? 1 : -1)));
const ratings = (seed) => {
  const random = createRandom(seed);
  return factorial.map(() => 1 + random.integer(5));
};
/** The columns are orthogonal, so every method ranks them by |x'y|, which is a whole number. */
const sizesOf = (y) => factorial[0].map((_, j) => Math.abs(factorial.reduce((sum, row, i) => sum + row[j] * y[i], 0)));
const ranked = (sizes) => [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a] || a - b);
const withheld = ({ effects }) => effects.filter(({ pValue }) => pValue === undefined).map(({ index }) => index);

it.each([forwardStepwise, leastAngle, lassoPath])(
  "%o breaks ties by column order in a factorial with ratings",
  (factory) => {
    let tied = 0;
    for (let seed = 1; seed <= 60; seed++) {
      const y = ratings(seed);
      const sizes = sizesOf(y);
      const order = ranked(sizes);
      const result = infer({ x: factorial, y }, factory());
      expect(result.effects.map(({ index, step }) => [index, step])).toEqual(order.map((j, step) => [j, step]));
      // An entering column's region runs from the next one's size, or 0, to the size of the one before.
      const onEdge = order.filter((j, at) => [sizes[order[at - 1]], sizes[order[at + 1]] ?? 0].includes(sizes[j]));
      expect(withheld(result)).toEqual(onEdge);
      expect(result.warnings.some(({ code }) => code === "tie")).toBe(onEdge.length > 0);
      tied += Number(onEdge.length > 0);
    }
    expect(tied).toBeGreaterThan(30);
  },
);

it("withholds numbers in screening only from columns that tie with a dropped one", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const y = ratings(seed).map((rating) => rating / 10);
    const sizes = sizesOf(ratings(seed));
    const order = ranked(sizes);
    const kept = order.slice(0, 3).sort();
    const result = infer({ x: factorial, y }, marginalScreening({ steps: 3, sigma: 0.14 }));
    expect(result.details.selected).toEqual(kept);
    expect(withheld(result)).toEqual(kept.filter((j) => sizes[j] === sizes[order[3]]));
    expect(result.guarantee.accuracy === "exact").toBe(withheld(result).length === 0);
  }
});

it.each([
  [forwardStepwise, { steps: 3, mode: "final" }],
  [forwardStepwise, { sizePenalty: "aic" }],
  [forwardStepwise, { conditioning: "order" }],
  [leastAngle, { steps: 3, mode: "final" }],
  [leastAngle, { conditioning: "signsAndInactive" }],
  [lassoPath, { mode: "final" }],
  [marginalScreening, { conditioning: "signs" }],
])("answers every factorial, balanced or not: %o with %j", (factory, options) => {
  for (let seed = 1; seed <= 60; seed++) {
    const rows = seed % 2 === 0 ? 64 : 20;
    const data = { x: factorial.slice(0, rows), y: ratings(seed).slice(0, rows) };
    for (const { interval = [] } of infer(data, factory(options)).effects)
      expect(interval.every(Number.isFinite)).toBe(true);
  }
});
