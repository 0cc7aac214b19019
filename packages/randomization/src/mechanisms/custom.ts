import type { Label, Random } from "@selinf/core";
import { designError } from "../design/check-design.js";
import type { CustomMechanism } from "../design/types.js";
import type { Assignment } from "../model/assignment.js";
import { redraw } from "./coins.js";
import { walkersOf } from "./count-walker.js";
import type { Move, StageLaw } from "./law.js";
import { reshuffle } from "./permutation.js";

/** A user's list of assignments is counted only this far, since that means making them. */
const MAX_LISTED = 1e6;

/**
 * A user's mechanism. If it reacts to the history, the chance of the frozen arms changes with it and is not known, so
 * the whole stage is drawn, and kept only if they come out as observed.
 */
export function customLaw(mechanism: CustomMechanism, state: Assignment, units: number[], adaptive: boolean): StageLaw {
  const { arms } = state.trial;
  const free = units.filter((unit) => state.isFree(unit));
  const pool = Int32Array.from(free);
  const walker = walkersOf(state, free);
  const frozen = (): (Label | undefined)[] => units.map((unit) => (state.isFree(unit) ? undefined : arms.of(unit)));
  const set: Move = (unit, treated) => state.set(unit, treated);
  /** Takes on the arms, unless a unit has one that it cannot have here. */
  const adopt = (labels: ArrayLike<Label>, move: Move, wasToldFrozen = true): boolean => {
    if (labels?.length !== units.length)
      throw designError(`Your mechanism must give an arm for each of the stage's ${units.length} units.`);
    const codes = Array.from(labels, (label) => arms.find(label));
    const movedFrozen = units.some((unit, i) => !state.isFree(unit) && codes[i] !== arms.codes[unit]);
    if (movedFrozen && wasToldFrozen) throw designError("Your mechanism changed the arm of a frozen unit.");
    if (
      movedFrozen ||
      units.some((unit, i) => state.isFree(unit) && codes[i] !== state.treated && codes[i] !== state.control)
    )
      return false;
    for (const [i, unit] of units.entries()) if (state.isFree(unit)) move(unit, codes[i] === state.treated);
    return true;
  };
  return {
    logProbability(): number {
      const log = mechanism.logProbability(state.labelsOf(units));
      if (typeof log === "number" && log < Infinity) return log;
      throw designError(`Your mechanism's \`logProbability\` returned ${log}.`);
    },
    logFrozen: 0,
    alwaysDraws: false,
    draw: (random) => adopt(mechanism.sample(random, adaptive ? units.map(() => undefined) : frozen()), set, !adaptive),
    size(): number {
      if (!mechanism.enumerate) return walker(false).size();
      let count = 0;
      for (const _ of mechanism.enumerate(frozen())) if (++count > MAX_LISTED) return Infinity;
      return count;
    },
    enumerate(_: boolean, visit: (logWays: number) => void): void {
      if (!mechanism.enumerate) walker(false).walk(visit);
      else for (const labels of mechanism.enumerate(frozen())) if (adopt(labels, set)) visit(0);
    },
    propose(window: number, random: Random, move: Move): void {
      if (mechanism.propose)
        adopt(
          mechanism.propose(
            state.labelsOf(units),
            units.flatMap((unit, i) => (state.isFree(unit) ? [i] : [])),
            random,
          ),
          move,
        );
      else if (random.uniform() < 0.5) reshuffle(state, pool, window, random, move);
      else redraw(pool, window, random, move);
    },
  };
}
