import type { Label, Random } from "@selinf/core";

/**
 * A built-in comparison of two arms: the difference of their means, Welch's t, or the difference of their log means.
 * An undefined one, as with an empty arm, counts as 0.
 */
export type Comparison = "difference" | "welch" | "logRiskRatio";

/** What was known at one point of the trial, under a candidate assignment. The lists have an entry per visible unit. */
export interface History {
  /** The units' 0-based rows in the data. */
  units: number[];
  /** Their arms. */
  arm: Label[];
  /** Their outcomes, imputed under the hypothesis. */
  outcome: number[];
  /** Their stages. */
  stage: Label[];
  /** Their groups, if the data have any. */
  group?: Label[];
  /** Their covariates, if the design has any. */
  covariates?: (readonly number[])[];
  /** The decisions taken so far, in order. */
  decisions: Label[];
}

/** Every rearrangement of the stage's observed arms was equally likely. */
export interface CompleteMechanism {
  /** Names this mechanism. */
  type: "complete";
}

/** Every rearrangement within each stratum of the stage was equally likely. */
export interface StratifiedMechanism {
  /** Names this mechanism. */
  type: "stratified";
  /** A label for each unit of the whole trial. Default: the data's `group`. */
  strata?: readonly Label[];
}

/** Each unit was assigned independently. */
export interface BernoulliMechanism {
  /** Names this mechanism. */
  type: "bernoulli";
  /** With two arms: the chance of the treated one. Give this or `probabilities`. */
  probability?: number;
  /** The chance of each arm, by its label. */
  probabilities?: Readonly<Record<string, number>>;
}

/** Two arms, with the chance of treatment logistic(slope × the difference of means in all earlier stages). */
export interface ResponseAdaptiveMechanism {
  /** Names this mechanism. */
  type: "responseAdaptive";
  /** How strongly allocation follows the difference. */
  slope: number;
  /** The least and the greatest chance of treatment. Default: [0, 1]. */
  clip?: readonly number[];
}

/** A base mechanism, repeated until the arms were balanced. */
export interface RerandomizedMechanism {
  /** Names this mechanism. */
  type: "rerandomized";
  /** What was repeated. */
  base: CompleteMechanism | StratifiedMechanism | BernoulliMechanism;
  /** The largest accepted gap between two arms' means of any of the design's `covariates`, in the stage's standard deviations. */
  maxImbalance?: number;
  /** In place of `maxImbalance`: your own check of the stage's arms. */
  accept?: (arms: Label[]) => boolean;
}

/** Your own mechanism. Every list has an entry per unit of the stage, in the order of the data. */
export interface CustomMechanism {
  /** Draws the arms, given that each unit whose entry of `frozen` is set has that arm. */
  sample(random: Random, frozen: (Label | undefined)[]): ArrayLike<Label>;
  /** The log probability of the arms; −Infinity if they are impossible. */
  logProbability(arms: Label[]): number;
  /** Lists, once each, the possible assignments that agree with `frozen`. Default: all are tried. */
  enumerate?(frozen: (Label | undefined)[]): Iterable<ArrayLike<Label>>;
  /** A symmetric random move for MCMC that changes only the positions `free`. Default: reshuffles or redraws a few. */
  propose?(arms: Label[], free: number[], random: Random): ArrayLike<Label>;
}

/** How one stage was randomised. */
export type Mechanism =
  | CompleteMechanism
  | StratifiedMechanism
  | BernoulliMechanism
  | ResponseAdaptiveMechanism
  | RerandomizedMechanism
  | CustomMechanism;

/** What all built-in rules have. None reads hold-out units. */
export interface RuleBase {
  /** How a treated arm is compared with the control. Default: `"difference"`. */
  statistic?: Comparison;
  /** The stages that it reads. Default: all so far. */
  stages?: readonly Label[];
}

/** Decides the number of `cuts` that lie below a weighted sum of the groups' statistics. */
export interface ThresholdRule extends RuleBase {
  /** Names this rule. */
  type: "threshold";
  /** Ascending. A value on a cut falls below it. */
  cuts: readonly number[];
  /** Default: one statistic of all units. */
  groups?: readonly Label[];
  /** One per group. Default: 1 each. */
  weights?: readonly number[];
  /** For each decision, from 0 up, the groups that are kept and tested. Default: the decision keeps all. */
  keeps?: readonly (readonly Label[])[];
  /** The arm that is compared with the control. Default: the design's. */
  treated?: Label;
}

/** Decides the label of the group with the best statistic, which is then tested. The first of a tie wins. */
export interface BestGroupRule extends RuleBase {
  /** Names this rule. */
  type: "bestGroup";
  /** The candidates. Default: all groups in the stages read, in ascending order. */
  groups?: readonly Label[];
  /** Whether the largest or the smallest statistic is best. Default: `"max"`. */
  direction?: "max" | "min";
  /** The arm that is compared with the control. Default: the design's. */
  treated?: Label;
}

/** Decides the label of the arm that compares best with the control, which is then tested. The first of a tie wins. */
export interface BestArmRule extends RuleBase {
  /** Names this rule. */
  type: "bestArm";
  /** The candidates. Default: all arms but the control, in ascending order. */
  arms?: readonly Label[];
  /** Whether the largest or the smallest statistic is best. Default: `"max"`. */
  direction?: "max" | "min";
}

/** An interim decision. Your own must be deterministic, and should have few possible values. */
export type Rule = ThresholdRule | BestGroupRule | BestArmRule | ((history: History) => Label);

/** One stage of a trial. Its units are those with its label in the data. */
export interface Stage {
  /** Its label in the data. Default: the stages follow their numbers. */
  stage?: Label;
  /** How it was randomised. Allocation that reacted to earlier outcomes is a function of the history. */
  mechanism: Mechanism | ((history: History) => Mechanism);
  /** The decisions taken once it ended. Default: none. */
  decide?: Rule | readonly Rule[];
  /** What was actually decided, one per rule. It is an error if the rules disagree. Default: not checked. */
  decided?: Label | readonly Label[];
}

/** A built-in test statistic, on the units that the hypothesis is about. */
export interface BuiltInStatistic {
  /** The comparison. */
  type: Comparison;
  /** Takes the hypothesised effect off the treated outcomes first. Default: true. */
  centred?: boolean;
  /** Sums the stages' own statistics with these weights. Default: the stages are pooled. */
  stageWeights?: readonly number[];
}

/** What your own statistic may use beside the arms and outcomes. */
export interface StatisticContext {
  /** The hypothesised effect. */
  tau: number;
  /** All decisions, in order. */
  decisions: Label[];
  /** The rows of the units whose arms vary: those to compute the statistic on. */
  units: number[];
  /** The arm under test. */
  treated: Label;
  /** The arm that it is compared with. */
  control: Label;
  /** Every unit's stage. */
  stage: Label[];
  /** Every unit's group, if the data have any. */
  group?: Label[];
  /** Every unit's covariates, if the design has any. */
  covariates?: readonly (readonly number[])[];
}

/** A test statistic, large when treatment raises the outcome. Your own gets every unit's arm and imputed outcome. */
export type Statistic =
  Comparison | BuiltInStatistic | ((arm: Label[], outcome: number[], context: StatisticContext) => number);

/** Whom and what the test is about. It may depend on the data only through the declared decisions. */
export interface Hypothesis {
  /** Default: the groups that the last rule about groups kept, or all. */
  groups?: readonly Label[];
  /** In place of `groups`: 0-based rows of the data. */
  units?: readonly number[];
  /** Default: the arm that the last `bestArm` rule chose, or the design's. */
  treated?: Label;
  /** Default: the design's. */
  control?: Label;
  /** Default: the design's. */
  statistic?: Statistic;
}

/** How a trial was run. One that holds no functions is plain JSON. */
export interface TrialDesign {
  /** The version of this format. Default: 1. */
  formatVersion?: number;
  /** In the order in which they ran. */
  stages: readonly Stage[];
  /** Default: an arm called control, placebo, no or false, or else the lowest number. */
  control?: Label;
  /** Default: the other arm, if there are two. */
  treated?: Label;
  /** What is tested, or a function from the decisions to that. Default: what the rules selected. */
  hypothesis?: Hypothesis | ((decisions: Label[]) => Hypothesis);
  /** Default: `"difference"`. */
  statistic?: Statistic;
  /** A row per unit of the trial, for rerandomisation and your own functions. Default: none. */
  covariates?: readonly (readonly number[])[];
}

/** @deprecated Use {@link TrialDesign}. */
export type Design = TrialDesign;
