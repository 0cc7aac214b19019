import { checkData, refuseIf, resolveOptions, type Selector } from "@selinf/core";
import { Heap } from "@selinf/numerics";
import { type ClusteredEstimates, type Spread, spreadOf } from "../estimates.js";
import { selectorSchema, type WinnersSelectorOptions } from "./options.js";

/** What {@link winners} chose. */
export interface WinnersSelection {
  /** The winners, best first. */
  readonly selected: number[];
  /** The nearest losers, best first. */
  readonly runnersUp: number[];
  /** How they were ranked. */
  readonly rule: Required<WinnersSelectorOptions>;
  /** @internal */
  readonly spread: Spread;
  /** @internal The factor that makes an estimate a score, of which the largest is best. */
  factorOf(index: number): number;
}

/** So many losers are kept for the figure. */
const RUNNERS_UP = 20;

/** The `count` largest scores' indices, best first; a tie goes to the lower index. */
function leaders(size: number, scoreOf: (index: number) => number, count: number): number[] {
  const isWorse = (a: number, b: number): boolean => scoreOf(a) < scoreOf(b) || (scoreOf(a) === scoreOf(b) && a > b);
  const kept = new Heap<number>(isWorse);
  for (let h = 0; h < size; h++) {
    if (h >= count && !isWorse(kept.peek() as number, h)) continue;
    if (h >= count) kept.pop();
    kept.push(h);
  }
  return Array.from({ length: Math.min(size, count) }, () => kept.pop() as number).reverse();
}

/** The selecting half of {@link winners}. */
export function winnersSelector(options?: WinnersSelectorOptions): Selector<ClusteredEstimates, WinnersSelection> {
  const rule = resolveOptions(selectorSchema, options);
  const { count, best, rankBy } = rule;
  return {
    name: "winners",
    select(input): WinnersSelection {
      const data = checkData(input, "estimates", []);
      const { estimates } = data;
      refuseIf(
        count >= estimates.length,
        "count",
        `is ${count}, but must be below the number of estimates, ${estimates.length}`,
      );
      const spread = spreadOf(data);
      const side = best === "largest" ? 1 : -1;
      const factorOf = (h: number): number => (rankBy === "z" ? side / spread.standardErrors[h] : side);
      const ranked = leaders(estimates.length, (h) => factorOf(h) * estimates[h], count + RUNNERS_UP);
      return { selected: ranked.slice(0, count), runnersUp: ranked.slice(count), rule, spread, factorOf };
    },
  };
}
