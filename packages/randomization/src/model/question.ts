import { InputError, type Label } from "@selinf/core";
import { checkHypothesis, designError, listOf } from "../design/check-design.js";
import type { Hypothesis, Statistic } from "../design/types.js";
import { Assignment } from "./assignment.js";
import { bindRule } from "./rules.js";
import type { Trial } from "./trial.js";

/** What the observed trial decided, and so what is tested. */
export interface Question {
  trial: Trial;
  decisions: Label[];
  groups?: readonly Label[];
  /** The units of the subgroup that got one of the two arms. Only their other outcome can be imputed. */
  free: number[];
  treated: number;
  control: number;
  statistic: Statistic;
}

function observedDecisions(trial: Trial): { decisions: Label[]; selected: Hypothesis } {
  const state = new Assignment(trial, [], -1, -1);
  const decisions: Label[] = [];
  const selected: Hypothesis = {};
  for (const [place, { decide, decided }] of trial.design.stages.entries()) {
    for (const [k, rule] of listOf(decide).entries()) {
      const decider = bindRule(rule, place, state, decisions);
      const decision = decider.decide(0);
      const recorded = listOf(decided)[k] ?? decider.decide(0);
      if (String(recorded) !== String(decision)) {
        const message = `On these data the rule after stage "${trial.stageLabel(place)}" decides "${decision}", not "${recorded}". The rules must be deterministic, and reproduce the recorded decisions.`;
        throw new InputError("decisionMismatch", message, "design");
      }
      decisions.push(decision);
      Object.assign(selected, decider.selects?.(decision));
    }
  }
  return { decisions, selected };
}

function subgroup(trial: Trial, { units, groups }: Hypothesis): number[] {
  const n = trial.outcome.length;
  if (units) {
    if (units.some((unit) => unit >= n))
      throw designError(`The hypothesis' \`units\` must be rows from 0 to ${n - 1}.`);
    return [...new Set(units)].sort((a, b) => a - b);
  }
  const codes = groups?.map((label) => trial.groups.codeOf(label));
  return [...trial.outcome.keys()].filter((unit) => codes?.includes(trial.groups.codes[unit]) ?? true);
}

export function questionOf(trial: Trial): Question {
  const { design, arms } = trial;
  const { decisions, selected } = observedDecisions(trial);
  const stated =
    typeof design.hypothesis === "function" ? checkHypothesis(design.hypothesis([...decisions])) : design.hypothesis;
  const hypothesis = { ...selected, ...stated };
  const control = trial.controlArm(hypothesis.control);
  const treated = trial.treatedArm(hypothesis.treated, control);
  const free = subgroup(trial, hypothesis).filter(
    (unit) => arms.codes[unit] === treated || arms.codes[unit] === control,
  );
  if (free.length === 0)
    throw new InputError(
      "noFreeUnits",
      `No unit of the tested subgroup got the arm "${arms.labels[treated]}" or "${arms.labels[control]}", so there is nothing to test.`,
      "design",
    );
  const groups = hypothesis.units ? undefined : hypothesis.groups;
  return {
    trial,
    decisions,
    groups,
    free,
    treated,
    control,
    statistic: hypothesis.statistic ?? design.statistic ?? "difference",
  };
}
