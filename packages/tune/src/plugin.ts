import type { Plugin } from "@selinf/core";
import { tuneOptions } from "./schema.js";
import { tune } from "./tune.js";

/** Declares this package's methods to the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/tune",
  methods: [
    {
      id: "tune",
      summary: "Which detected changepoints are real.",
      data: "series",
      options: tuneOptions,
      create: tune,
      citation: "Jia, Liu, Wang, Wang and Zou. TUNE: Algorithm-agnostic inference after changepoint detection.",
      example: { dataset: "nile", columns: { values: ["flow"], labels: "year" }, options: { window: 10 } },
    },
  ],
};
