import type { Plugin } from "@selinf/core";
import { lasso } from "./lasso/lasso.js";
import { lassoSchema } from "./lasso/options.js";

const DIABETES = { dataset: "diabetes", columns: { response: "y" } } as const;

/** This package's methods, declared for the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/polyhedral",
  methods: [
    {
      id: "lasso",
      summary: "P-values and intervals for the variables that the lasso selects.",
      data: "regression",
      options: lassoSchema,
      create: lasso,
      citation: "Lee, Sun, Sun and Taylor (2016). Exact post-selection inference, with application to the lasso.",
      example: DIABETES,
    },
  ],
};
