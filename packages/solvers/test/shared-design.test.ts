import { shareMatrix } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { noiseLambda, prepareDesign, rememberFor } from "@selinf/solvers";
import { expect, it } from "vitest";
import { leaveOut } from "../src/design/design.js";
import { regression } from "./support.js";

const { x: rows } = regression(8, 4, 1);

it("keeps a value apart for each key and each way of preparing a design", () => {
  const x = shareMatrix(rows);
  const designs = () =>
    [{}, { intercept: false }, { standardize: false }].flatMap((options) => [
      prepareDesign({ x }, options),
      ...[[1], [2], [1, 2]].map((columns) => leaveOut(prepareDesign({ x }, options), columns, [])),
    ]);
  let count = 0;
  const values = () => designs().flatMap((design) => ["a", "b"].map((key) => rememberFor(design, key, () => count++)));
  const distinct = Array.from({ length: 24 }, (_, i) => i);
  expect([values(), values()]).toEqual([distinct, distinct]);
});

it("gives a shared design the noise lambda of a plain one, whatever was asked before", () => {
  const draws = createRandom(2).fillNormal(new Float64Array(24));
  const [first, second, third] = [0, 8, 16].map((from) => Array.from(draws.subarray(from, from + 8)));
  // Each differs from the first in one way: its start, its end, its length or the weights.
  const requests = [
    [[first, second]],
    [[third, second]],
    [[first, third]],
    [[first, third, second]],
    [[first, second], { weights: Float64Array.of(1, 2, 3, 4) }],
    [[first, second], { weights: Float64Array.of(4, 3, 2, 1) }],
    [[first, second], { selfNormalized: true }],
  ];
  const lambdas = (x) =>
    requests.map(([noise, options]) => {
      const stream = noise.flat();
      return noiseLambda(prepareDesign({ x }), { normal: () => stream.shift() }, { draws: noise.length, ...options });
    });
  expect(new Set(lambdas(rows)).size).toBe(requests.length);
  expect(lambdas(shareMatrix(rows))).toEqual(lambdas(rows));
});
