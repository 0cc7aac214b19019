import { createContext } from "@selinf/core";
import { expect } from "vitest";
import { withDraws } from "../../packages/core/src/carve/draws.js";
import { checkAnyData } from "../../packages/core/src/data/check-data.js";
import { expectClose } from "./expect.js";

/** As `infer`, with carving's noise (one standard normal per row) and its share of the residual supplied. */
export const inferWithDraws = (data, method, { noise, residualShare }, options = {}) =>
  method.run(checkAnyData(data), withDraws(createContext(options), { noise, residualShare }));

/** Compares a carved result with an analysis of carving-cases.json, whose regions are complete and effects ascending. */
export function expectCarved(result, expected, tolerance) {
  if (expected.sigma !== undefined) expectClose(result.details.sigma, expected.sigma, tolerance, "sigma");
  const effects = result.effects.toSorted((a, b) => a.index - b.index);
  expect(effects.map(({ index }) => index)).toEqual(expected.effects.map(({ index }) => index));
  for (const [i, { noisyRegion, ...fields }] of expected.effects.entries()) {
    for (const [key, value] of Object.entries(fields)) expectClose(effects[i][key], value, tolerance, `${key} of ${i}`);
    const [from, to] = effects[i].searched ?? [-Infinity, Infinity];
    const inWindow = noisyRegion.map(([a, b]) => [Math.max(a, from), Math.min(b, to)]).filter(([a, b]) => a <= b);
    expectClose(effects[i].noisyRegion, inWindow, tolerance, `noisyRegion of ${i}`);
  }
}
