import type { Random } from "@selinf/core";

/** Changes one free unit's arm, in a way that can be undone. */
export type Move = (unit: number, treated: boolean) => void;

/** One stage's randomisation, given the earlier stages. It reads and moves the model's assignment. */
export interface StageLaw {
  /** Of the whole stage, frozen units included. */
  logProbability(): number;
  /** The log chance that the frozen units get their arms, and the others one of the two that are compared. */
  logFrozen: number;
  /** Draws the free units given that event. False means that this proposal must be discarded. */
  draw(random: Random): boolean;
  /** No draw is ever discarded. */
  alwaysDraws: boolean;
  /** The number of visits that `enumerate` makes; Infinity beyond {@link MAX_SIZE}. */
  size(byCounts: boolean): number;
  /** Visits every assignment of the free units; with `byCounts`, one for all that treat equally many events in each cell. */
  enumerate(byCounts: boolean, visit: (logWays: number) => void): void;
  /** A symmetric random move of about `window` units. */
  propose(window: number, random: Random, move: Move): void;
}

export interface BoundMechanism {
  lawAt(tau: number): StageLaw;
  /** The law depends on earlier assignments. */
  adaptive: boolean;
  /** It treats the units of a cell alike. */
  bySums: boolean;
  /** For an adaptive one: an upper bound on `logFrozen` over all histories. */
  logFrozenBound: number;
}

/** No enumeration is larger than this. */
export const MAX_SIZE = 1e9;

/** Moves a uniformly chosen, uniformly ordered `count` of the pool to its front. */
export function pickFront(pool: Int32Array, count: number, random: Random): void {
  for (let i = 0; i < count; i++) {
    const j = i + Math.floor(random.uniform() * (pool.length - i));
    const picked = pool[j];
    pool[j] = pool[i];
    pool[i] = picked;
  }
}
