import { expect, test } from "vitest";
import { createRandom, lawTails, normalCdf } from "../../src/scalar/index.js";

/** Kolmogorov's statistic, whose 0.1% point is 1.95. */
function expectUniform(count, draw) {
  const sorted = Float64Array.from({ length: count }, (_, i) => draw(i)).sort();
  const distance = sorted.reduce((worst, value, i) => Math.max(worst, Math.abs(value - (i + 0.5) / count)), 0);
  expect(distance * Math.sqrt(count)).toBeLessThan(1.95);
}

test("uniform, normal and chi-square draws follow their laws", () => {
  const random = createRandom(1);
  expectUniform(1e5, () => random.uniform());
  expectUniform(3e5, () => normalCdf(random.normal()));
  expectUniform(1e4, () => random.integer(2 ** 32) / 2 ** 32);
  for (const df of [0.7, 5])
    expectUniform(2000, () => lawTails({ family: "chi", df }, Math.sqrt(random.chiSquare(df))).cdf);
});

test("normal draws have the right far tail", () => {
  const draws = createRandom(2).fillNormal(new Float64Array(4e6));
  for (const cut of [2, 3.3, 3.9]) {
    const expected = 2 * normalCdf(-cut) * draws.length;
    expect(Math.abs(draws.filter((z) => Math.abs(z) > cut).length - expected)).toBeLessThan(4 * Math.sqrt(expected));
  }
});

test("a seed fixes the stream; neighbouring seeds and forks are unrelated", () => {
  expect(createRandom(7).fork().normal()).toBe(createRandom(7).fork().normal());
  expectUniform(2e4, (seed) => createRandom(seed).uniform());
  expectUniform(2e4, (i) => normalCdf((createRandom(2 * i).normal() - createRandom(2 * i + 1).normal()) / Math.SQRT2));
  const random = createRandom(3);
  expectUniform(2e4, () => normalCdf((random.fork().normal() - random.normal()) / Math.SQRT2));
});

test("all permutations are equally likely", () => {
  const random = createRandom(4);
  const counts = new Map();
  for (let i = 0; i < 24000; i++) {
    const key = random.permutation(4).join();
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  expect(counts.size).toBe(24);
  for (const count of counts.values()) expect(Math.abs(count - 1000)).toBeLessThan(4 * Math.sqrt(1000));
});
