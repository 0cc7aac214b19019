import type { OptionSchema } from "@selinf/core";

/** Which estimates win. */
export interface WinnersSelectorOptions {
  /** How many to keep, fixed beforehand, and fewer than there are. Default: 1. */
  count?: number;
  /** Which end is best. Default: `"largest"`. */
  best?: "largest" | "smallest";
  /** What is ranked: the estimates, or their z-scores. Default: `"estimate"`. */
  rankBy?: "estimate" | "z";
}

/** What is conditioned on after winning. */
export interface WinnersConditioningOptions {
  /** `"own"`: that this estimate is among the best. `"exact"`: that the same set is. They agree for one winner. Default: `"own"`. */
  conditioning?: "own" | "exact";
  /**
   * Hybrid intervals, which stay short after a near tie, and hold their level on average over who wins. With false they
   * hold it given the winner, and can be very long. Default: true.
   */
  hybrid?: boolean;
  /** The error rate of the simultaneous intervals inside which a hybrid one lies. Default: 0.005. */
  hybridLevel?: number;
}

/** The options of {@link winners}. */
export interface WinnersOptions extends WinnersSelectorOptions, WinnersConditioningOptions {}

export const selectorSchema = {
  count: {
    type: "integer",
    atLeast: 1,
    atMost: 10_000_000,
    default: 1,
    main: true,
    description: "How many winners to keep.",
  },
  best: {
    type: "choice",
    choices: ["largest", "smallest"],
    default: "largest",
    main: true,
    description: "Which end is best.",
  },
  rankBy: {
    type: "choice",
    choices: ["estimate", "z"],
    default: "estimate",
    description: "Rank the estimates, or their z-scores.",
  },
} as const satisfies OptionSchema<WinnersSelectorOptions>;

export const conditioningSchema = {
  conditioning: {
    type: "choice",
    choices: ["own", "exact"],
    default: "own",
    description: "Condition on each winner's own place, or on the whole set.",
  },
  hybrid: {
    type: "boolean",
    default: true,
    description: "Keep intervals short after a near tie, with the level held on average over who wins.",
  },
  hybridLevel: {
    type: "number",
    above: 0,
    below: 1,
    default: 0.005,
    description: "The error rate of the simultaneous intervals that bound hybrid ones.",
  },
} as const satisfies OptionSchema<WinnersConditioningOptions>;

export const winnersSchema: OptionSchema<WinnersOptions> = { ...selectorSchema, ...conditioningSchema };
