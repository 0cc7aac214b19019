import type { Plugin } from "@selinf/core";
import { schema } from "./options.js";
import { partialPenalizedTest } from "./partial-penalized-test.js";

/** This package's method, declared for the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/partial-penalized",
  methods: [
    {
      id: "partial-penalized-test",
      summary: "Tests a linear hypothesis about a few coefficients, among many nuisance variables.",
      data: "regression",
      options: schema,
      create: partialPenalizedTest,
      citation:
        "Shi, Song, Chen and Li (2019). Linear hypothesis testing for high dimensional generalized linear models.",
      example: { dataset: "diabetes", columns: { response: "y" }, options: { hypothesis: ["age = 0", "s6 = 0"] } },
    },
  ],
};
