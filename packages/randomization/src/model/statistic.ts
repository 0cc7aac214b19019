import type { Label } from "@selinf/core";
import { designError } from "../design/check-design.js";
import type { BuiltInStatistic, Comparison, Statistic } from "../design/types.js";
import type { Assignment } from "./assignment.js";
import { Contrast, unitOf, weightedSum } from "./contrast.js";

/** A test statistic, bound to an assignment. */
export interface BoundStatistic {
  value(tau: number): number;
  /** Its natural unit, for ties. */
  unit: number;
  /** Unless it is the user's own. */
  comparison?: Comparison;
}

export function bindStatistic(statistic: Statistic, state: Assignment, decisions: readonly Label[]): BoundStatistic {
  const { trial, free, treated, control } = state;
  if (typeof statistic === "function") {
    const everyone = [...trial.outcome.keys()];
    const { stage, group } = state.history(everyone, 0, []);
    const { labels } = trial.arms;
    const fixed = {
      decisions: [...decisions],
      units: [...free],
      treated: labels[treated],
      control: labels[control],
      stage,
      group,
      covariates: trial.design.covariates,
    };
    const value = (tau: number): number => {
      const result = statistic(state.labelsOf(everyone), state.outcomesOf(everyone, tau), { ...fixed, tau });
      if (typeof result === "number" && !Number.isNaN(result)) return result;
      throw designError(
        `Your statistic returned ${result}. It must give a number for every assignment, even one with an empty arm.`,
      );
    };
    return { value, unit: Math.min(1, trial.scale) };
  }
  const {
    type,
    centred = true,
    stageWeights,
  }: BuiltInStatistic = typeof statistic === "string" ? { type: statistic } : statistic;
  if (stageWeights && stageWeights.length !== trial.unitsOf.length)
    throw designError(`\`stageWeights\` must have one entry for each of the ${trial.unitsOf.length} stages.`);
  const sets = stageWeights ? trial.unitsOf.map((units) => units.filter((unit) => state.isFree(unit))) : [free];
  const contrasts = sets.map((units) => new Contrast(state, type, units, treated, control, centred));
  const weights = stageWeights ?? [1];
  return { value: (tau) => weightedSum(contrasts, weights, tau), unit: unitOf(type, state), comparison: type };
}
