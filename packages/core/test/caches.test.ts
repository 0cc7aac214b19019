import { BoundedCache, oncePer, remember, shareMatrix } from "@selinf/core";
import { expect, it } from "vitest";

/** The keys, one letter each, whose values had to be computed. */
function misses(cache, keys) {
  let computed = "";
  for (const key of keys) {
    const value = cache.get(key, () => {
      computed += key;
      return key.toUpperCase();
    });
    expect(value).toBe(key.toUpperCase());
  }
  return computed;
}

it("keeps as many values as its capacity, and drops the one used longest ago", () => {
  expect(misses(new BoundedCache(3), "abcabc")).toBe("abc");
  expect(misses(new BoundedCache(3), "abcdabcd")).toBe("abcdabcd");
  expect(misses(new BoundedCache(2), "abacab")).toBe("abcb");
});

it("forgets only the key that it is told to", () => {
  const cache = new BoundedCache(2);
  misses(cache, "ab");
  cache.forget("a");
  cache.forget("z");
  expect(misses(cache, "ba")).toBe("a");
});

it("keeps an undefined value, and nothing of a computation that throws", () => {
  const cache = new BoundedCache(1);
  cache.get("a", () => undefined);
  expect(() => cache.get("b", () => JSON.parse("{"))).toThrow(SyntaxError);
  expect([cache.get("a", () => 1), cache.get("b", () => 2)]).toEqual([undefined, 2]);
});

it("computes once per object", () => {
  let count = 0;
  const numberOf = oncePer(() => count++);
  const [a, b] = [{}, {}];
  expect([a, b, a, b].map(numberOf)).toEqual([0, 1, 0, 1]);
});

it("remembers by key for a shared matrix alone, and not for a copy with other values", () => {
  const rows = [[1], [2]];
  const shared = shareMatrix(rows);
  const changed = { ...shared, data: Float64Array.of(3, 4) };
  let count = 0;
  const ask = (matrix, key) => remember(matrix, key, () => count++);
  expect([ask(shared, "a"), ask(shared, "b"), ask(shared, "a")]).toEqual([0, 1, 0]);
  expect([ask(changed, "a"), ask(shareMatrix(rows), "a"), ask(rows, "a"), ask(rows, "a")]).toEqual([2, 3, 4, 5]);
});
