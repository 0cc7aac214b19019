import { lasso } from "@selinf/polyhedral";
import { geometricGrid } from "@selinf/solvers";
import { type Factory, type Row, TALL, tradeOffs, WIDE } from "../carved-regression.js";
import type { Study } from "../study.js";

// biome-ignore format: one row per setting
const EXPECTED = {
  tall: [["not carved", [99, 60, 3.6]], [0.75, [97, 78, 1.7]], ["black box", [96, 63, 2]]],
  wide: [["not carved", [98, 24, 17]], [0.75, [93, 70, 2]], ["black box", [95, 63, 2]]],
} satisfies Record<string, Row[]>;

const onGrid =
  (top: number, bottom: number): Factory =>
  (level, options) =>
    lasso({
      ...options,
      lambda: "cv",
      folds: 5,
      lambdaGrid: geometricGrid(top * level, bottom * level, 12),
      conditioning: "model",
    });

export const studies: Study[] = [
  {
    name: "tall",
    method: "lasso",
    accuracy: "exact",
    design:
      "The tall design of carving/lasso, with 5-fold cross-validation over 12 values from 0.35 to 0.0175; 150 runs.",
    run: () => tradeOffs("cross-validated", TALL, onGrid(0.35, 0.0175), 150, EXPECTED.tall),
  },
  {
    name: "wide",
    method: "lasso",
    accuracy: "exact",
    design: "The wide design, with 12 values from 0.64 to 0.064, where the black box is the default; 200 runs.",
    run: () => tradeOffs("cross-validated", WIDE, onGrid(0.64, 0.064), 200, EXPECTED.wide),
  },
];
