import { dot, mean } from "@selinf/numerics";
import { parametric } from "../means/parametric.js";
import { type Means, type Shrunken, shrinkTowards } from "../means/shrunken.js";
import { type Additive, combine, overAllCells, sumOf } from "./additive.js";
import type { LeastSquares } from "./least-squares.js";

/** One factor for all effects, max(0, 1 − Σ variance/Σ effect²) (Weinstein 2015, equation 2.33). */
function scalar(effects: Means): Shrunken {
  const share = Math.min(1, sumOf(effects.variances) / dot(effects.x, effects.x));
  return shrinkTowards(
    effects,
    0,
    effects.x.map(() => share),
    () => 0,
  );
}

/** Shrinks the centred row and column effects of the weighted fit separately. The risk takes the factors as fixed. */
export function shrinkMainEffects(
  fit: LeastSquares,
  variance: number,
  rule: "mainEffectsScalar" | "mainEffectsSure",
): { table: Additive; risk: number } {
  const unitVariances = fit.effectVariances();
  const [rows, columns] = (["rows", "columns"] as const).map((side) => {
    const level = mean(fit.table[side]);
    const effects = {
      x: fit.table[side].map((value) => value - level),
      variances: unitVariances[side].map((value) => variance * value),
    };
    const { estimates, shrinkage } = rule === "mainEffectsScalar" ? scalar(effects) : parametric(effects, "sure");
    return {
      estimates: estimates.map((value) => value + level),
      saved: dot(shrinkage, effects.variances) / estimates.length,
    };
  });
  const table = { rows: rows.estimates, columns: columns.estimates };
  const moved = combine(table, -1, fit.table);
  const size = table.rows.length * table.columns.length;
  return {
    table,
    risk: (overAllCells(moved, moved) + variance * fit.totalVariance) / size - 2 * (rows.saved + columns.saved),
  };
}
