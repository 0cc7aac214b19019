import type { Label } from "@selinf/core";
import { designError } from "../design/check-design.js";
import type { BestArmRule, BestGroupRule, Hypothesis, Rule, ThresholdRule } from "../design/types.js";
import type { Assignment } from "./assignment.js";
import { Contrast, TIE, unitOf, weightedSum } from "./contrast.js";

/** A quantity that is linear in tau, and must be above 0 (or, unless strict, tied with it) for a decision to stand. */
export interface Margin {
  value(tau: number): number;
  strict: boolean;
}

/** A rule, bound to an assignment. */
export interface Decider {
  decide(tau: number): Label;
  /** The places of the stages that it reads. */
  reads: number[];
  /** What a decision says about the hypothesis. */
  selects?(decision: Label): Hypothesis;
  /** The conditions for a decision, if they are linear in tau. */
  margins?(decision: Label): Margin[];
}

type Bound = Omit<Decider, "reads">;

function groupContrasts(
  rule: ThresholdRule | BestGroupRule,
  groups: readonly Label[] | undefined,
  units: number[],
  state: Assignment,
): Contrast[] {
  const { trial } = state;
  const sets = groups
    ?.map((label) => trial.groups.codeOf(label))
    .map((code) => units.filter((unit) => trial.groups.codes[unit] === code)) ?? [units];
  return sets.map(
    (set) =>
      new Contrast(state, rule.statistic ?? "difference", set, trial.treatedArm(rule.treated), trial.controlArm()),
  );
}

function threshold(rule: ThresholdRule, units: number[], state: Assignment): Bound {
  const contrasts = groupContrasts(rule, rule.groups, units, state);
  const { cuts, keeps, weights = contrasts.map(() => 1), statistic = "difference" } = rule;
  const tie = TIE * unitOf(statistic, state);
  const value = (tau: number): number => weightedSum(contrasts, weights, tau);
  return {
    decide(tau: number): number {
      const sum = value(tau) - tie;
      let below = 0;
      while (below < cuts.length && cuts[below] < sum) below++;
      return below;
    },
    selects: (decision) => (keeps ? { groups: keeps[Number(decision)] } : {}),
    margins: (decision) =>
      cuts.map((cut, k) =>
        k < Number(decision)
          ? { value: (tau) => value(tau) - cut, strict: true }
          : { value: (tau) => cut - value(tau), strict: false },
      ),
  };
}

function best(
  rule: BestGroupRule | BestArmRule,
  labels: readonly Label[],
  contrasts: Contrast[],
  state: Assignment,
): Bound {
  const sign = rule.direction === "min" ? -1 : 1;
  const tie = TIE * unitOf(rule.statistic ?? "difference", state);
  return {
    decide(tau: number): Label {
      let winner = 0;
      let top = sign * contrasts[0].value(tau);
      for (let k = 1; k < contrasts.length; k++) {
        const score = sign * contrasts[k].value(tau);
        if (!(score > top + tie)) continue;
        winner = k;
        top = score;
      }
      return labels[winner];
    },
    selects: (decision) => (rule.type === "bestArm" ? { treated: decision } : { groups: [decision] }),
    margins(decision: Label): Margin[] {
      const winner = labels.indexOf(decision);
      return contrasts.map((rival, k) => ({
        value: (tau) => sign * (contrasts[winner].value(tau) - rival.value(tau)),
        strict: k < winner,
      }));
    },
  };
}

function bestGroup(rule: BestGroupRule, units: number[], state: Assignment): Bound {
  const { groups } = state.trial;
  const present = new Set(units.map((unit) => groups.codes[unit]));
  const labels = rule.groups ?? groups.labels.filter((_, code) => present.has(code));
  return best(rule, labels, groupContrasts(rule, labels, units, state), state);
}

function bestArm(rule: BestArmRule, units: number[], state: Assignment): Bound {
  const { arms } = state.trial;
  const control = state.trial.controlArm();
  const labels = rule.arms ?? arms.labels.filter((_, code) => code !== control);
  if (labels.length === 0) throw designError("A `bestArm` rule needs an arm other than the control.");
  const contrasts = labels.map(
    (label) => new Contrast(state, rule.statistic ?? "difference", units, state.trial.treatedArm(label), control),
  );
  return best(rule, labels, contrasts, state);
}

function unitsRead(rule: Rule, place: number, { trial }: Assignment): number[] {
  const named = typeof rule === "function" ? undefined : rule.stages;
  const places = named?.map((label) => trial.stageOf[trial.stages.codes.indexOf(trial.stages.codeOf(label))]);
  const subject = `The rule after stage "${trial.stageLabel(place)}"`;
  if (places?.some((read) => read > place)) throw designError(`${subject} reads a later stage.`);
  const units = trial.unitsOf
    .filter((_, read) => places?.includes(read) ?? read <= place)
    .flat()
    .filter((unit) => !trial.isHeldOut(unit));
  if (units.length === 0) throw designError(`${subject} has no units to read: all are held out.`);
  return units;
}

/** Binds the rule that follows the stage at `place`. `earlier` are the decisions before it. */
export function bindRule(rule: Rule, place: number, state: Assignment, earlier: readonly Label[]): Decider {
  const units = unitsRead(rule, place, state);
  const reads = [...new Set(units.map((unit) => state.trial.stageOf[unit]))];
  if (typeof rule === "function") {
    const decide = (tau: number): Label => {
      const decision = rule(state.history(units, tau, earlier));
      if (typeof decision === "string" || (typeof decision === "number" && !Number.isNaN(decision))) return decision;
      throw designError(
        `Your rule after stage "${state.trial.stageLabel(place)}" returned ${decision}; it must return a string or a number.`,
      );
    };
    return { decide, reads };
  }
  const bound =
    rule.type === "threshold"
      ? threshold(rule, units, state)
      : rule.type === "bestGroup"
        ? bestGroup(rule, units, state)
        : bestArm(rule, units, state);
  return { ...bound, reads, margins: (rule.statistic ?? "difference") === "difference" ? bound.margins : undefined };
}
