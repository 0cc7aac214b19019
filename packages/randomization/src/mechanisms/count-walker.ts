import type { Assignment } from "../model/assignment.js";
import { gather } from "../model/levels.js";
import { MAX_SIZE } from "./law.js";

/** The walk recurses once per class, so more than this would overflow the stack. */
const MAX_CLASSES = 1000;

function logBinomials(n: number): Float64Array {
  const logs = new Float64Array(n + 1);
  for (let k = 1; k <= n; k++) logs[k] = k === n ? 0 : logs[k - 1] + Math.log((n - k + 1) / k);
  return logs;
}

/**
 * Walks through how many units of each class are treated. Units of one cell with one outcome are interchangeable when
 * there is no effect, so a count stands for all its arrangements; with a class per unit this is plain enumeration.
 */
export class CountWalker {
  private readonly state: Assignment;
  private readonly classes: number[][];
  private readonly logWays: Float64Array[];
  /** The units in a class and all later ones. */
  private readonly room: number[];
  private readonly total: number | undefined;

  /** `total` is the number treated, if that is fixed. */
  constructor(state: Assignment, units: number[], total: number | undefined, byCounts: boolean) {
    this.state = state;
    this.total = total;
    this.classes = gather(units, (unit) => (byCounts ? `${state.cellOf[unit]} ${state.trial.outcome[unit]}` : unit));
    this.logWays = this.classes.length > MAX_CLASSES ? [] : this.classes.map(({ length }) => logBinomials(length));
    this.room = [units.length];
    for (const [c, { length }] of this.classes.entries()) this.room.push(this.room[c] - length);
  }

  size(): number {
    const { classes, total } = this;
    if (classes.length > MAX_CLASSES) return Infinity;
    if (total === undefined) return classes.reduce((product, { length }) => product * (length + 1), 1);
    // ways[t] counts the ways to treat t units of the classes so far; the cap keeps the sliding sum exact.
    let ways = new Float64Array(total + 1).fill(1, 0, 1);
    for (const { length } of classes) {
      let sum = 0;
      ways = ways.map((value, t, old) => {
        sum += value - (t > length ? old[t - length - 1] : 0);
        return Math.min(sum, MAX_SIZE + 1);
      });
    }
    return ways[total] > MAX_SIZE ? Infinity : ways[total];
  }

  walk(visit: (logWays: number) => void): void {
    const { state, classes, logWays, room, total } = this;
    const counts = new Int32Array(classes.length);
    for (const units of classes) for (const unit of units) state.set(unit, false);
    const descend = (c: number, left: number, logProduct: number): void => {
      if (c === classes.length) {
        visit(logProduct);
        return;
      }
      const units = classes[c];
      for (let k = total === undefined ? 0 : Math.max(0, left - room[c + 1]); k <= Math.min(units.length, left); k++) {
        while (counts[c] < k) state.set(units[counts[c]++], true);
        while (counts[c] > k) state.set(units[--counts[c]], false);
        descend(c + 1, left - k, logProduct + logWays[c][k]);
      }
    };
    descend(0, total ?? room[0], 0);
  }
}

/** Makes each of the two walkers when it is first asked for. */
export function walkersOf(state: Assignment, units: number[], total?: number): (byCounts: boolean) => CountWalker {
  const made: CountWalker[] = [];
  return (byCounts) => {
    made[Number(byCounts)] ??= new CountWalker(state, units, total, byCounts);
    return made[Number(byCounts)];
  };
}
