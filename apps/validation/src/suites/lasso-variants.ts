import { type Effect, infer, shareMatrix } from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { lasso } from "@selinf/polyhedral";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { rateFinding } from "../calibration.js";
import { atLevel } from "../gates.js";
import { Misses } from "../misses.js";
import type { Finding, Study } from "../study.js";

function allowedSigns(conditioning: "model" | "variable"): Finding {
  const random = createRandom(1);
  const method = lasso({ lambda: 0.1, sigma: 1, conditioning, allowedSigns: [1, 1, 1, -1, -1, 0, 0, 0] });
  const runs = Array.from({ length: 2000 }, () => {
    const x = gaussianDesign(random, { rows: 40, columns: 8, correlation: 0.4 });
    return infer({ x, y: x.map(() => random.normal()) }, method).effects.map(({ pValue = 1 }) => pValue < 0.05);
  });
  return rateFinding(`size, given the ${conditioning}`, runs, atLevel(0.05));
}

// biome-ignore format: one row per setting
const WIDE: [rows: number, columns: number, correlation: number, signals: number, z: number, expected: number[]][] = [
  [100, 200, 0, 3, 5, [5.5, 6.9]],
  [100, 200, 0.5, 3, 5, [3.9, 6.0]],
  [100, 200, 0.8, 3, 5, [4.0, 4.3]],
  [100, 200, 0.9, 20, 3, [4.3, 4.2]],
  [200, 500, 0.5, 10, 5, [3.8, 3.9]],
];

function wide([rows, columns, correlation, signals, z, expected]: (typeof WIDE)[number]): Finding[] {
  const random = createRandom(1);
  const misses = new Misses();
  const gap = Math.floor(columns / signals);
  const coefficients = Array.from({ length: columns }, (_, j) =>
    j % gap === 0 && j / gap < signals ? ((-1) ** (j / gap) * z) / Math.sqrt(rows) : 0,
  );
  const truth = ({ index }: Effect): number => coefficients[index];
  for (let design = 0; design < 60; design++) {
    const drawn = gaussianDesign(random, { rows, columns, correlation });
    const x = shareMatrix(drawn);
    for (let run = 0; run < 10; run++) {
      const { effects } = infer(
        { x, y: linearResponse(random, drawn, coefficients).y },
        lasso({ conditioning: "variable" }),
      );
      misses.add(effects, truth, (effect) => truth(effect) !== 0);
    }
  }
  return misses.findings(
    `${rows} × ${columns}, AR(${correlation}), ${signals} effects of z = ${z}`,
    expected,
    2,
    "The lasso without the column is held still along the line, which it is only roughly.",
  );
}

export const studies: Study[] = [
  {
    name: "allowed-signs",
    method: "lasso",
    accuracy: "exact",
    design: "40 × 8, pure noise; three columns held positive and two negative; known sigma; 2,000 runs.",
    run: () => (["model", "variable"] as const).map(allowedSigns),
  },
  {
    name: "wide-variable",
    method: "lasso",
    accuracy: "heuristic",
    design:
      "The full target given the variable, with more columns than rows; default lambda and sigma; 600 runs. The share of 95% intervals that miss.",
    run: () => WIDE.flatMap(wide),
  },
];
