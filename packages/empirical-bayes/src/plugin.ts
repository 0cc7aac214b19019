import type { Plugin } from "@selinf/core";
import { shrinkMeansOptions } from "./means/options.js";
import { shrinkMeans } from "./means/shrink-means.js";
import { shrinkTableOptions } from "./table/options.js";
import { shrinkTable } from "./table/shrink-table.js";

const citation =
  "Weinstein (2015). Empirical Bayes estimation in cross-classified Gaussian models with unbalanced design.";

/** Declares this package's methods to the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/empirical-bayes",
  methods: [
    {
      id: "shrink-means",
      summary: "Better point estimates of many means of unequal precision.",
      data: "estimates",
      options: shrinkMeansOptions,
      create: shrinkMeans,
      citation,
      example: {
        dataset: "experiments",
        columns: { estimate: "lift", standardError: "standard_error", name: "experiment" },
      },
    },
    {
      id: "shrink-table",
      summary: "Better point estimates of every cell of an unbalanced two-way table.",
      data: "table",
      options: shrinkTableOptions,
      create: shrinkTable,
      citation,
      example: { dataset: "birthwt", columns: { values: "bwt", row: "race", column: "ptl" } },
    },
  ],
};
