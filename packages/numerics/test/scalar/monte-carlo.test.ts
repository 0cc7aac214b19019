import { criticalRank, criticalValue, monteCarloPValue, simulatedPValue } from "@selinf/numerics";
import { expect, it } from "vitest";

const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

it("counts the data as one more draw", () => {
  expect([0, 4, 99].map((reaching) => monteCarloPValue(reaching, 99))).toEqual([0.01, 0.05, 1]);
});

it("counts the draws that tie with the statistic", () => {
  const statistics = [-Infinity, 1, 1.5, 2, 2.5, 3, 4];
  expect(statistics.map((value) => simulatedPValue([1, 2, 2, 3], value))).toEqual([1, 1, 0.8, 0.8, 0.4, 0.4, 0.2]);
});

it("has the rank that whole numbers give, where alpha (B + 1) rounds to just below one", () => {
  for (const draws of [1, 18, 19, 20, 99, 100, 999]) {
    const ranks = upTo(99).map((percent) => criticalRank(draws, percent / 100));
    expect(ranks).toEqual(upTo(99).map((percent) => Math.floor((percent * (draws + 1)) / 100)));
  }
  expect(criticalRank(9, 1)).toBe(9);
});

it("has a critical value that is exceeded just when the p-value is at most alpha", () => {
  for (const draws of [upTo(18), upTo(19), upTo(40), upTo(39).map((i) => Math.ceil(i / 3))]) {
    for (const alpha of [0.05, 0.1, 0.33]) {
      for (const statistic of upTo(84).map((i) => i / 2)) {
        const pValue = (1 + draws.filter((draw) => draw >= statistic).length) / (draws.length + 1);
        expect(statistic > criticalValue(draws, alpha)).toBe(pValue <= alpha);
      }
    }
  }
  expect([criticalValue(upTo(18), 0.05), criticalValue(upTo(19), 0.05)]).toEqual([Infinity, 19]);
});
