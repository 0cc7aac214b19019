import { infer } from "@selinf/core";
import { expect, it } from "vitest";
import { diabetes } from "../../../test/support/data.js";
import { expectClose } from "../../../test/support/expect.js";
import { forwardStepwise, lassoPath, leastAngle, marginalScreening } from "../src/index.js";
import { analysesOf, expectVariables } from "./support.js";

function methodOf({ method, intercept, sigma, steps, mode, conditioning, aic }) {
  if (method === "screening") return marginalScreening({ intercept, sigma, steps, conditioning });
  return { forward: forwardStepwise, lar: leastAngle, lasso: lassoPath }[method]({
    intercept,
    sigma,
    mode,
    conditioning: conditioning === "signs+inactive" ? "signsAndInactive" : conditioning,
    ...(aic ? { sizePenalty: aic.penalty, rises: aic.rises, maxSteps: steps } : { steps }),
  });
}

it.each(analysesOf("stepwise"))("matches the reference: $label", ({ data, analysis, expected, tolerance }) => {
  const { effects, details } = infer(data, methodOf(analysis), { alpha: analysis.alpha });
  // The reference's columns have unit length.
  const found = { ...details, knots: details.knots?.map((knot) => knot * Math.sqrt(data.y.length)) };
  const { variables, ...path } = expected;
  for (const [key, value] of Object.entries(path)) expectClose(found[key], value, tolerance, key);
  expectVariables(effects, variables, tolerance);
});

it("gives the published orders and knots of the diabetes data", () => {
  const data = diabetes();
  const run = (method) => infer(data, method, { alpha: 0.1 }).details;
  expect(run(forwardStepwise({ sigma: 54.154 }))).toMatchObject({
    actions: [2, 8, 3, 4, 1, 5, 7, 9, 6, 0],
    forwardStop: 3,
  });
  const { actions, signs, knots } = run(lassoPath({ steps: 99 }));
  expect(actions).toEqual([2, 8, 3, 6, 1, 9, 4, 7, 5, 0, 6, 6]);
  expect(signs[10]).toBe(0);
  const published = [949.44, 889.31, 452.9, 316.07, 130.13, 88.784, 68.965, 19.981, 5.4775, 5.0882];
  expectClose(
    knots.slice(0, 10).map((knot) => knot * Math.sqrt(442)),
    published,
    { relative: 5e-5 },
  );
});
