import type { OptionSpec } from "@selinf/core";

const SIGMA_DEFAULT = '"fullT" if the full model leaves 2 degrees of freedom, else "scaledLasso"';

export const sigmaOption = {
  type: "number",
  above: 0,
  choices: ["fullT", "full", "scaledLasso"],
  main: true,
  defaultDescription: SIGMA_DEFAULT,
  description: "The noise level, or how to estimate it.",
} as const satisfies OptionSpec;
