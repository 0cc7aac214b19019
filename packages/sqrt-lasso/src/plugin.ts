import type { Plugin } from "@selinf/core";
import { sqrtLassoSchema } from "./options.js";
import { SQRT_FIELDS } from "./selector.js";
import { sqrtLasso } from "./sqrt-lasso.js";

/** This package's method, declared for the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/sqrt-lasso",
  methods: [
    {
      id: "sqrt-lasso",
      summary: "Exact p-values after the square-root lasso, with no need to know the noise level.",
      data: "regression",
      fields: SQRT_FIELDS,
      options: sqrtLassoSchema,
      create: sqrtLasso,
      citation: "Tian, Loftus and Taylor (2018). Selective inference with unknown variance via the square-root lasso.",
      example: { dataset: "diabetes", columns: { response: "y" } },
    },
  ],
};
