import { createRandom, intersect } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { readFixture } from "../../../test/support/data.js";
import { expectClose } from "../../../test/support/expect.js";

export const fixture = (name) =>
  readFixture(new URL(`../../../test/fixtures/${name}-cases.json`, import.meta.url)).cases;

/** Every analysis of a fixture, with its data. */
export function analysesOf(name) {
  return fixture(name).flatMap(({ name, input, expected, tolerance }) =>
    input.analyses.map((analysis, i) => ({
      label: `${name} ${i}`,
      data: { x: input.x, y: input.y },
      analysis,
      expected: expected.analyses[i],
      tolerance,
    })),
  );
}

export function expectVariables(effects, variables, tolerance) {
  expectClose(
    effects.map((effect) => effect.index),
    variables.map((variable) => variable.index),
    {},
    "index",
  );
  for (const [i, { sd, region, ...fields }] of variables.entries()) {
    const effect = effects[i];
    expectClose(effect.standardError, sd, tolerance, `${i}.sd`);
    expectClose(
      effect.region,
      effect.searched ? intersect(region, [effect.searched]) : region,
      tolerance,
      `${i}.region`,
    );
    for (const [key, value] of Object.entries(fields))
      if (value !== null) expectClose(effect[key], value, tolerance, `${i}.${key}`);
  }
}

/** Correlated columns of unequal scale and mean, with three signals. */
export function simulated(rows, columns, seed, correlation = 0.5) {
  const random = createRandom(seed);
  const unit = gaussianDesign(random, { rows, columns, correlation });
  const { y } = linearResponse(random, unit, [1.2, -0.9, 0.6]);
  return { x: unit.map((row) => row.map((value, j) => value * (1 + (j % 3) / 2) + j)), y };
}

/** Each interval of `inner` lies in one of `outer`, up to rounding. */
export function liesInside(inner, outer) {
  const slack = (value) => (Number.isFinite(value) ? 1e-8 * (1 + Math.abs(value)) : 0);
  return inner.every(([a, b]) =>
    outer.some(([lower, upper]) => lower - slack(lower) <= a && b <= upper + slack(upper)),
  );
}
