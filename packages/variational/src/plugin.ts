import type { Plugin } from "@selinf/core";
import { schema } from "./options.js";
import { variationalIntervals } from "./variational-intervals.js";

/** This package's method, declared for the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/variational",
  methods: [
    {
      id: "variational-intervals",
      summary: "Intervals for the penalised coefficients themselves, also along the lasso path.",
      data: "regression",
      options: schema,
      create: variationalIntervals,
      citation:
        "Yin (2015). Confidence region and intervals for sparse penalized regression using variational inequality techniques.",
      example: { dataset: "diabetes", columns: { response: "y" }, options: { lambda: 30, bands: true } },
    },
  ],
};
