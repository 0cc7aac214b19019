import type { Plugin } from "@selinf/core";
import type { TrialDesign } from "./design/types.js";
import { randomizationTestOptions } from "./options.js";
import { randomizationTest } from "./randomization-test.js";

const design: TrialDesign = {
  formatVersion: 1,
  stages: [
    { mechanism: { type: "complete" }, decide: { type: "bestGroup", statistic: "logRiskRatio", direction: "min" } },
    { mechanism: { type: "complete" } },
  ],
  statistic: "logRiskRatio",
};

/** Declares this package's methods to the command, the demo and batch jobs. */
export const plugin: Plugin = {
  name: "@selinf/randomization",
  methods: [
    {
      id: "randomization-test",
      summary: "An exact test for a trial that adapted to its own interim results.",
      data: "trial",
      options: randomizationTestOptions,
      create: randomizationTest,
      citation: "Freidling, Zhao and Gao. Selective randomization inference for adaptive experiments.",
      example: {
        dataset: "sprint_enrichment",
        columns: { arm: "treated", group: "age_group" },
        options: { design },
        alternative: "less",
      },
    },
  ],
};
