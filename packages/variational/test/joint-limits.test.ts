import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { variationalIntervals } from "../src/index.js";

const random = createRandom(5);
const x = gaussianDesign(random, { rows: 60, columns: 4, correlation: 0.3 });
const data = { x, y: linearResponse(random, x, [1, -0.6, 0.4]).y };
/** Four coefficients and the intercept. */
const PARAMETERS = 5;
const run = (options, alpha) => infer(data, variationalIntervals({ lambda: 0.1, ...options }), { alpha }).effects;

it.each([{ epsilon: 0 }, { epsilon: 0.19, draws: 1000 }])(
  "Bonferroni shares alpha among the parameters: %j",
  (options) => {
    const joint = run({ ...options, limits: "bonferroni" }, 0.1).map(({ interval }) => interval);
    const single = run(options, 0.1 / PARAMETERS).map(({ interval }) => interval);
    expectClose(joint, single, { absolute: 1e-12 });
  },
);

it("Bonferroni multiplies each p-value by the number of parameters", () => {
  const effects = run({ limits: "bonferroni", epsilon: 0 }).filter(({ pValue }) => pValue < 0.1);
  expect(effects.length).toBeGreaterThan(1);
  for (const { pValue, adjustedPValue } of effects)
    expectClose(adjustedPValue, PARAMETERS * pValue, { relative: 1e-12 });
});
