import { infer, shareMatrix } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { expect, it } from "vitest";
import { debiasedLasso, doublyDebiased, orthogonalTransform, projectionDirection } from "../src/index.js";

const random = createRandom(3);
const x = gaussianDesign(random, { rows: 30, columns: 12, correlation: 0.6 });
const { y } = linearResponse(random, x, [1.5, -1, 0.7, 0.5, 0.4]);
const PREPARATIONS = [
  { intercept: true, standardize: true },
  { intercept: false, standardize: true },
  { intercept: true, standardize: false },
];

it.each([
  [
    "debiasedLasso",
    debiasedLasso,
    [
      { nodewise: { lambda: 0.1 }, columns: [0, 1] },
      { nodewise: { lambda: 0.1 }, columns: [2, 3] },
      { nodewise: { lambda: 0.2 } },
      { nodewise: { lambda: 0.3 } },
      { nodewise: { folds: 3 } },
      { nodewise: { folds: 3 }, seed: 2 },
      { nodewise: { folds: 3, nodes: 2 } },
    ],
  ],
  ["projectionDirection", projectionDirection, [{ c0: 0.01 }, { c0: 100 }]],
  ["orthogonalTransform", orthogonalTransform, [1, 20].map((delta) => ({ delta, sigma: 1 }))],
  [
    "doublyDebiased",
    doublyDebiased,
    PREPARATIONS.map((preparation) => ({ ...preparation, lambda: 0.1, lambdaNodewise: 0.1 })),
  ],
])("%s gives a shared design the results of a plain one, whatever ran before", (_, method, variants) => {
  const shared = shareMatrix(x);
  for (const { seed, ...options } of variants) {
    const run = (design) => infer({ x: design, y }, method(options), { seed });
    expect(run(shared)).toEqual(run(x));
  }
});
