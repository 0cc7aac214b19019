import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { randomizationTest } from "../src/index.js";

export const complete = { type: "complete" };

export function analyse(data, design, options = {}, inferOptions = {}) {
  const result = infer(data, randomizationTest({ design, confidence: "none", ...options }), {
    alternative: "greater",
    ...inferOptions,
  });
  return { ...result, ...result.effects[0], codes: result.warnings.map(({ code }) => code) };
}

/** A trial from strings with a digit per unit, and standard normal outcomes. */
export function trialOf(seed, columns) {
  const data = Object.fromEntries(Object.entries(columns).map(([field, digits]) => [field, [...digits].map(Number)]));
  const random = createRandom(seed);
  return { outcome: data.arm.map(() => random.normal()), ...data };
}

/** Every list of `length` arms from 0 to `arms` − 1. */
export function allAssignments(length, arms = 2) {
  return Array.from({ length: arms ** length }, (_, code) =>
    Array.from({ length }, (_, i) => Math.floor(code / arms ** i) % arms),
  );
}

/** The mean outcome in one arm less that in arm 0, among the positions that pass; 0 if either is empty. */
export function difference(arm, outcome, passes = (_) => true, treated = 1) {
  const [first, second] = [treated, 0].map((wanted) => outcome.filter((_, i) => arm[i] === wanted && passes(i)));
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
  return mean(first) - mean(second) || 0;
}
