import { expect, it } from "vitest";
import { resolveOptions } from "../src/index.js";

const option = { type: "number", description: "A penalty." } as const;

it("explains both meanings of `alpha` to a method with a ridge, and only ours to any other", () => {
  expect(() => resolveOptions({ ridge: option }, { alpha: 0.5 })).toThrow(/give it to `infer`.*glmnet's.*use `ridge`/);
  expect(() => resolveOptions({ lambda: option }, { alpha: 0.5 })).toThrow(/Give it to `infer`[^`]*$/);
});
