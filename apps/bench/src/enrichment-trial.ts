import type { DataInput, TrialData } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import type { TrialDesign } from "@selinf/randomization";

export const enrichmentDesign: TrialDesign = {
  stages: [
    {
      mechanism: { type: "complete" },
      decide: {
        type: "threshold",
        statistic: "welch",
        groups: [0, 1],
        weights: [-Math.SQRT1_2, Math.SQRT1_2],
        cuts: [-0.8416, 0.8416],
        keeps: [[0], [0, 1], [1]],
      },
    },
    { mechanism: { type: "complete" } },
  ],
  statistic: { type: "welch", centred: false },
};

/** Five sevenths of the units in stage 1, in two groups. The first group's arms are alike, and the second is kept. */
export function enrichmentTrial(units: number): DataInput<TrialData> {
  const random = createRandom(1);
  const first = (5 * units) / 7;
  const stage = Array.from({ length: units }, (_, i) => Number(i >= first));
  const group = stage.map((_, i) => Number(i >= first / 2));
  const arm = stage.map((_, i) => i % 2);
  const pairs = stage.map(() => random.normal());
  const outcome = arm.map((treated, i) => pairs[i >> 1] + (treated * group[i] * 7) / Math.sqrt(units));
  return { outcome, arm, stage, group };
}
