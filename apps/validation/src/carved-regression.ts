import {
  carve,
  infer,
  leastSquaresTarget,
  type Method,
  type RegressionData,
  type SelectiveMethod,
  shareMatrix,
} from "@selinf/core";
import { createRandom } from "@selinf/numerics";
import { gaussianDesign, linearResponse } from "@selinf/testkit";
import { projectedTruth } from "./calibration.js";
import { type Scored, scoreEffects, tradeOff } from "./carved-scores.js";
import type { Finding } from "./study.js";

export interface Shape {
  rows: number;
  columns: number;
  /** The z-scores of the signals, which alternate in sign. */
  signals: number[];
}

export const TALL: Shape = { rows: 200, columns: 50, signals: [3, 4, 5, 6, 7] };
export const WIDE: Shape = { rows: 100, columns: 500, signals: [4, 5, 6, 7, 8] };

/** Each run has its own response, and each ten their own AR(0.3) columns. The analyses keep the default seed. */
export function regressionRuns(
  { rows, columns, signals }: Shape,
  method: Method<RegressionData>,
  count: number,
): Scored[][] {
  const random = createRandom(1);
  const gap = Math.floor(columns / signals.length);
  const signal = (j: number): number =>
    j % gap === 0 ? ((-1) ** (j / gap) * (signals[j / gap] ?? 0)) / Math.sqrt(rows) : 0;
  const coefficients = Array.from({ length: columns }, (_, j) => signal(j));
  return Array.from({ length: count / 10 }).flatMap(() => {
    const x = gaussianDesign(random, { rows, columns, correlation: 0.3 });
    const shared = shareMatrix(x);
    return Array.from({ length: 10 }, () => {
      const { y, mean } = linearResponse(random, x, coefficients);
      const result = infer({ x: shared, y }, method);
      return scoreEffects(result, (effect) => projectedTruth(effect, result, { x, y, mean }), signal);
    });
  });
}

/** A column of the table: a share, none, or the selector alone as a black box at 0.75. */
export type Variant = number | "not carved" | "black box";
export type Row = [variant: Variant, expected: number[]];
/** Makes a method for the noise level that its selector sees. */
export type Factory = (
  level: number,
  options: { sigma: number; selectionShare?: number },
) => SelectiveMethod<RegressionData, { selected: number[] }>;

export function variantLabel(variant: Variant): string {
  return typeof variant === "number" ? `share ${variant}` : variant;
}

export function tradeOffs(label: string, shape: Shape, create: Factory, count: number, rows: Row[]): Finding[] {
  return rows.flatMap(([variant, expected]): Finding[] => {
    const selectionShare = typeof variant === "number" ? variant : undefined;
    const method: Method<RegressionData> =
      variant === "black box"
        ? carve((sigma) => create(sigma, { sigma }).selector, { sigma: 1, target: leastSquaresTarget() })
        : create((selectionShare ?? 1) ** -0.5, { sigma: 1, selectionShare });
    return tradeOff(
      `${label}, ${variantLabel(variant)}`,
      regressionRuns(shape, method, count),
      shape.signals.length,
      variant !== "not carved",
      expected,
    );
  });
}

export const DESIGN: string =
  "Tall is 200 × 50 with five signals of z from 3 to 7; wide is 100 × 500 with z from 4 to 8. Sigma is known, and every analysis has the default seed. A signal is confirmed if its interval lies on its side of 0.";
