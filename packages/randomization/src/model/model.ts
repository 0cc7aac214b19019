import { InputError } from "@selinf/core";
import { listOf } from "../design/check-design.js";
import { bindMechanism } from "../mechanisms/bind-mechanism.js";
import type { BoundMechanism } from "../mechanisms/law.js";
import { Assignment } from "./assignment.js";
import type { Question } from "./question.js";
import { bindRule, type Margin } from "./rules.js";
import { type BoundStatistic, bindStatistic } from "./statistic.js";

export interface ModelStage extends BoundMechanism {
  free: number[];
  /** Whether the rules that follow this stage decide as they really did. Absent when there are none. */
  holds?(tau: number): boolean;
  /** Whether any rule reads it. */
  isRead: boolean;
}

/** The randomisation distribution that a test samples: all its parts read and move one assignment. */
export interface Model {
  state: Assignment;
  stages: ModelStage[];
  statistic: BoundStatistic;
  /** Some mechanism reacts to earlier assignments, so the weights depend on tau. */
  adaptive: boolean;
  /** Every part sees the units only through their cells' sums. */
  bySums: boolean;
  /** All conditions of feasibility, if they and the statistic are linear in tau and the weights do not depend on it. */
  margins?: Margin[];
}

export function buildModel({ trial, decisions, free, treated, control, statistic: given }: Question): Model {
  const state = new Assignment(trial, free, treated, control);
  const statistic = bindStatistic(given, state, decisions);
  const read = new Set<number>();
  const margins: (Margin[] | undefined)[] = [];
  const bound = trial.design.stages.map((stage, place) => {
    const mechanism = bindMechanism(stage.mechanism, place, state, decisions.slice(0, margins.length));
    if (mechanism.lawAt(0).logProbability() === -Infinity) {
      const message = `The arms of stage "${trial.stageLabel(place)}" have probability 0 under its mechanism. The design must state the mechanism that was really used.`;
      throw new InputError("impossibleAssignment", message, "design");
    }
    const checks = listOf(stage.decide).map((rule) => {
      const decision = decisions[margins.length];
      const decider = bindRule(rule, place, state, decisions.slice(0, margins.length));
      margins.push(decider.margins?.(decision));
      for (const stageRead of decider.reads) read.add(stageRead);
      return (tau: number): boolean => decider.decide(tau) === decision;
    });
    const holds = checks.length > 1 ? (tau: number): boolean => checks.every((check) => check(tau)) : checks[0];
    return { ...mechanism, holds, free: trial.unitsOf[place].filter((unit) => state.isFree(unit)) };
  });
  const adaptive = bound.some((stage) => stage.adaptive);
  const ownRule = trial.design.stages.some(({ decide }) => listOf(decide).some((rule) => typeof rule === "function"));
  const linear = !adaptive && statistic.comparison === "difference" && !margins.includes(undefined);
  return {
    state,
    stages: bound.map((stage, place) => ({ ...stage, isRead: read.has(place) })),
    statistic,
    adaptive,
    bySums: !ownRule && statistic.comparison !== undefined && bound.every((stage) => stage.bySums),
    margins: linear ? (margins as Margin[][]).flat() : undefined,
  };
}

/** The same model with every assignment feasible: the naive test. */
export function withoutDecisions(model: Model): Model {
  return { ...model, stages: model.stages.map((stage) => ({ ...stage, holds: undefined, isRead: false })) };
}

/** The split test: the stages that a decision read are frozen, and the rest are pooled. Undefined if no unit is left. */
export function splitModel(question: Question, model: Model): Model | undefined {
  const free = model.stages.flatMap((stage) => (stage.isRead ? [] : stage.free));
  const statistic =
    typeof question.statistic === "object" ? { ...question.statistic, stageWeights: undefined } : question.statistic;
  return free.length > 0 ? withoutDecisions(buildModel({ ...question, free, statistic })) : undefined;
}
