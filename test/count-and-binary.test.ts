// What the Poisson lasso and the debiased GLM do beyond their reference cases.
import { infer } from "@selinf/core";
import { debiasedGlm } from "@selinf/debiased";
import { createRandom } from "@selinf/numerics";
import { logisticLasso, poissonLasso } from "@selinf/polyhedral";
import { gaussianDesign } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "./support/expect.js";

const random = createRandom(8);
const x = gaussianDesign(random, { rows: 200, columns: 5, correlation: 0.2 });
const offset = x.map(() => random.uniform());
// Geometric counts, which are overdispersed.
const y = x.map((row, i) => Math.floor(-Math.log(random.uniform()) * Math.exp(0.5 + offset[i] + 0.6 * row[0])));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe.each([
  ["poissonLasso", poissonLasso({ lambda: 0.5 })],
  ["debiasedGlm", debiasedGlm({ family: "poisson" })],
])("%s", (_, method) => {
  const numbers = (data) => infer(data, method).effects.map(({ estimate, interval }) => [estimate, ...interval]);

  it("gives rate ratios, whatever the unit of exposure", () => {
    const [effect] = infer({ x, y, offset }, method).effects;
    expectClose([effect.rateRatio, ...effect.rateRatioInterval], [effect.estimate, ...effect.interval].map(Math.exp), {
      relative: 1e-12,
    });
    expectClose(numbers({ x, y, offset: offset.map((value) => value + Math.log(365)) }), numbers({ x, y, offset }), {
      relative: 1e-6,
    });
  });

  it("refuses negative counts, and counts that are all 0", () => {
    expectInputError(() => infer({ x, y: y.with(3, -1) }, method), /-1/);
    expectInputError(() => infer({ x, y: y.map(() => 0) }, method), /0/);
  });

  it("gives no numbers to a level without events, and keeps the others'", () => {
    const level = y.map((count) => Number(count === 0 && random.uniform() < 0.9));
    const result = infer({ x: x.map((row, i) => [...row, level[i]]), y, offset }, method);
    expect(codes(result)).toContain("separation");
    expect(result.effects.find(({ index }) => index === 5).pValue).toBeUndefined();
    expect(result.effects[0].pValue).toBeLessThan(0.05);
  });
});

it("warns of overdispersion only where the Poisson variance is relied on", () => {
  expect(codes(infer({ x, y, offset }, poissonLasso({ robust: false })))).toContain("overdispersion");
  expect(codes(infer({ x, y, offset }, poissonLasso()))).not.toContain("overdispersion");
});

it.each([logisticLasso(), debiasedGlm()])("$name lists the families for a response of three classes", (method) =>
  expectInputError(
    () => infer({ x, y: y.map((count) => count % 3) }, method),
    /logisticLasso.*poissonLasso.*coxLasso/s,
  ),
);

it("reports progress over the columns", () => {
  const reported = [];
  infer({ x, y, offset }, debiasedGlm({ family: "poisson" }), { onProgress: (share) => reported.push(share) });
  expect(reported.some((share) => share > 0 && share < 1)).toBe(true);
});
