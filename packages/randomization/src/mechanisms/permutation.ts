import { InputError, type Random } from "@selinf/core";
import { logGamma } from "@selinf/numerics";
import type { Assignment } from "../model/assignment.js";
import { gather } from "../model/levels.js";
import { walkersOf } from "./count-walker.js";
import { type Move, pickFront, type StageLaw } from "./law.js";

/** The log number of ways to rearrange some units' observed arms. */
function logArrangements(units: number[], arms: Int32Array): number {
  return gather(units, (unit) => arms[unit]).reduce(
    (log, { length }) => log - logGamma(length + 1),
    logGamma(units.length + 1),
  );
}

/** Reshuffles the arms of `window` units of the pool. */
export function reshuffle(state: Assignment, pool: Int32Array, window: number, random: Random, move: Move): void {
  const count = Math.min(window, pool.length);
  pickFront(pool, count, random);
  let treated = 0;
  for (let i = 0; i < count; i++) if (state.isTreated(pool[i])) treated++;
  for (let i = 0; i < count; i++) move(pool[i], i < treated);
}

/**
 * Uniform over the rearrangements of the observed arms within each stratum. If it is one of several laws that
 * the history chooses between, the assignment may come from another, so the arm sizes are checked.
 */
export function permutationLaw(state: Assignment, strata: number[][], adaptive: boolean): StageLaw {
  const observed = state.trial.arms.codes;
  const blocks = strata
    .map((units) => units.filter((unit) => state.isFree(unit)))
    .map((units) => ({ units, treated: units.filter((unit) => observed[unit] === state.treated).length }))
    .map(({ units, treated }) => ({
      units,
      treated,
      pool: Int32Array.from(units),
      walker: walkersOf(state, units, treated),
    }));
  const poolOfEachUnit = blocks.flatMap(({ units, pool }) => units.map(() => pool));
  const logEach = -strata.reduce((log, units) => log + logArrangements(units, observed), 0);
  const movable = blocks.filter(({ units }) => units.length > 0);
  const hasObservedSizes = (): boolean =>
    movable.every(({ units, treated }) => units.filter((unit) => state.isTreated(unit)).length === treated);
  return {
    logProbability: () => (!adaptive || hasObservedSizes() ? logEach : -Infinity),
    logFrozen: blocks.reduce((log, { units }) => log + logArrangements(units, observed), logEach),
    alwaysDraws: true,
    draw(random: Random): boolean {
      for (const { pool, treated } of movable) {
        pickFront(pool, treated, random);
        state.treatFirst(pool, treated);
      }
      return true;
    },
    size: (byCounts) => movable.reduce((product, { walker }) => product * walker(byCounts).size(), 1),
    enumerate(byCounts: boolean, visit: (logWays: number) => void): void {
      const descend = (b: number, logWays: number): void =>
        b === movable.length
          ? visit(logWays)
          : movable[b].walker(byCounts).walk((more) => descend(b + 1, logWays + more));
      descend(0, 0);
    },
    propose(window: number, random: Random, move: Move): void {
      if (window < 2)
        throw new InputError(
          "invalidOption",
          "With fixed arm sizes a move must swap units, so `window` must be at least 2.",
          "window",
        );
      reshuffle(state, poolOfEachUnit[random.integer(poolOfEachUnit.length)], window, random, move);
    },
  };
}
