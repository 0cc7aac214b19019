import { infer } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { variationalIntervals } from "../src/index.js";

it.each([
  [25, 60, 0.9, {}],
  [25, 60, 0.5, { map: "general", force: [7] }],
  [40, 30, 0.99, { ridge: 1e-4, standardize: true }],
  [40, 36, 0.9999, { map: "lasso" }],
])(
  "has the single fits' intervals after many deletions: %i × %i, correlation %f, %j",
  (rows, columns, correlation, options) => {
    const random = createRandom(1);
    const x = gaussianDesign(random, { rows, columns, correlation }).map((row) =>
      row.map((value, j) => value + (j % 3)),
    );
    const data = { x, y: linearResponse(random, x, [1.5, -1, 0, 0.4]).y };
    const lambdaGrid = Array.from({ length: 60 }, (_, k) => 0.85 ** k);
    const { bands } = infer(data, variationalIntervals({ ...options, lambdaGrid })).details;
    const leaves = (band, k) => k > 0 && band.coefficients.some((value, j) => !value && bands[k - 1].coefficients[j]);
    expect(bands.some(leaves)).toBe(true);
    for (const { lambda, intervals, interceptInterval } of bands) {
      const { effects, details } = infer(data, variationalIntervals({ ...options, lambda }));
      const single = [details.intercept.interval, ...effects.map(({ interval }) => interval)];
      expectClose([interceptInterval, ...intervals], single, { relative: 1e-7, absolute: 1e-8 });
    }
  },
);
