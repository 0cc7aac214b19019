import { mean } from "@selinf/numerics";
import { designError } from "../design/check-design.js";
import type { RerandomizedMechanism } from "../design/types.js";
import type { Assignment } from "../model/assignment.js";
import { TIE } from "../model/contrast.js";
import type { StageLaw } from "./law.js";

/** Whether no two arms' means of a covariate lie further apart than the limit, in standard deviations (divisor n − 1). */
function balanceCheck(state: Assignment, units: number[], limit: number): () => boolean {
  const { covariates } = state.trial.design;
  if (!covariates) throw designError("`maxImbalance` needs the design's `covariates`.");
  const columns = Array.from(covariates[0], (_, j) => {
    const values = units.map((unit) => covariates[unit][j]);
    const centre = mean(values);
    const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
    return values.map((value) => (sd > 0 ? (value - centre) / sd : 0));
  });
  const sums = new Float64Array(state.trial.arms.labels.length);
  const counts = sums.slice();
  return () =>
    columns.every((values) => {
      sums.fill(0);
      counts.fill(0);
      for (let i = 0; i < units.length; i++) {
        sums[state.arms[units[i]]] += values[i];
        counts[state.arms[units[i]]]++;
      }
      const means = sums.map((sum, arm) => sum / counts[arm]).filter((_, arm) => counts[arm] > 0);
      return Math.max(...means) - Math.min(...means) <= limit + TIE;
    });
}

/** The base law on the balanced assignments. Its normalising constant depends on the covariates alone, and cancels. */
export function rerandomizedLaw(
  { accept, maxImbalance = 0 }: RerandomizedMechanism,
  base: StageLaw,
  state: Assignment,
  units: number[],
): StageLaw {
  const isBalanced = accept ? (): boolean => accept(state.labelsOf(units)) : balanceCheck(state, units, maxImbalance);
  return {
    ...base,
    logProbability: () => (isBalanced() ? base.logProbability() : -Infinity),
    alwaysDraws: false,
    draw: (random) => base.draw(random) && isBalanced(),
  };
}
