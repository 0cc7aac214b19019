import { expect, test } from "vitest";
import { createRandom, Heap } from "../../src/scalar/index.js";

test("a heap gives up its items in order", () => {
  const heap = new Heap((a, b) => a < b);
  for (const item of createRandom(1).permutation(100)) heap.push(item);
  expect(heap.peek()).toBe(0);
  expect(Array.from({ length: 101 }, () => heap.pop())).toEqual([...Array(100).keys(), undefined]);
});
