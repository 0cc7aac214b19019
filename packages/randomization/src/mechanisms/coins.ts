import type { Random } from "@selinf/core";
import type { Assignment } from "../model/assignment.js";
import { walkersOf } from "./count-walker.js";
import { type Move, pickFront, type StageLaw } from "./law.js";

/** count × log(chance), which is 0 for no units even at chance 0. */
function logPower(chance: number, count: number): number {
  return count === 0 ? 0 : count * Math.log(chance);
}

/** Redraws `window` units of the pool by a fair coin. */
export function redraw(pool: Int32Array, window: number, random: Random, move: Move): void {
  const count = Math.min(window, pool.length);
  pickFront(pool, count, random);
  for (let i = 0; i < count; i++) move(pool[i], random.uniform() < 0.5);
}

/** Independent assignment of some units: from the chance of each arm, by code, to the law. */
export function coinLaws(state: Assignment, units: number[]): (chances: readonly number[]) => StageLaw {
  const free = units.filter((unit) => state.isFree(unit));
  const pool = Int32Array.from(free);
  const cells = state.cellsOf(free);
  const walker = walkersOf(state, free);
  const frozenCounts = state.trial.arms.labels.map(
    (_, arm) => units.filter((unit) => !state.isFree(unit) && state.arms[unit] === arm).length,
  );
  return (chances) => {
    const [ofTreated, ofControl] = [chances[state.treated], chances[state.control]];
    const logOfFrozen = frozenCounts.reduce((log, count, arm) => log + logPower(chances[arm], count), 0);
    return {
      logProbability(): number {
        let treated = 0;
        for (let c = 0; c < cells.length; c++) treated += state.sums[cells[c]];
        return logOfFrozen + logPower(ofTreated, treated) + logPower(ofControl, free.length - treated);
      },
      logFrozen: logOfFrozen + logPower(ofTreated + ofControl, free.length),
      alwaysDraws: true,
      draw(random: Random): boolean {
        for (const unit of free) state.set(unit, random.uniform() * (ofTreated + ofControl) < ofTreated);
        return true;
      },
      size: (byCounts) => walker(byCounts).size(),
      enumerate: (byCounts, visit) => walker(byCounts).walk(visit),
      propose: (window, random, move) => redraw(pool, window, random, move),
    };
  };
}
