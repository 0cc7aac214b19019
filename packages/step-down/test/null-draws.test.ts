import { toMatrix } from "@selinf/core";
import { createRandom, crossProduct } from "@selinf/numerics";
import { test } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { normalDraws } from "../src/multiple/null-draws.js";

const DRAWS = 20_000;

test.each([
  ["unequal", 0.8, -0.3, 0.1],
  ["singular", 1, 0.5, 0.5],
])("null draws have the %s correlations that they were asked for", (_, a, b, c) => {
  const correlations = [
    [1, a, b],
    [a, 1, c],
    [b, c, 1],
  ];
  const products = crossProduct(normalDraws(DRAWS, 3, toMatrix(correlations), createRandom(1)));
  const moments = products.data.map((sum) => sum / DRAWS);
  // A product of standard normals has a variance of at most 2; this is four standard errors.
  expectClose(moments, correlations.flat(), { absolute: 4 * Math.sqrt(2 / DRAWS) });
});
