import { type Effect, type Label, sidedPValue } from "@selinf/core";
import { lawTails } from "@selinf/numerics";
import type { NullMaximum } from "./calibrations/null-maximum.js";
import type { Settings } from "./options.js";
import type { Series } from "./series.js";
import type { Statistic } from "./statistics/statistic.js";
import { jumpAt } from "./sums.js";

/** The further fields of a {@link tune} effect. Its `index` is the number of observations before the change. */
export interface ChangepointEffect {
  /** False within a window of an end, where there is no statistic or p-value. */
  testable: boolean;
  /** The label of the last observation before the change. Without labels, its place counting from 1. */
  lastBefore: Label;
  /** The label of the first observation after it. */
  firstAfter: Label;
  /** The natural logarithm of `adjustedPValue`, which does not underflow. */
  logAdjustedPValue?: number;
}

function naiveTest({ naiveLaw }: Statistic, value: number): Effect["naive"] {
  if (!naiveLaw || value === Infinity) return undefined;
  return sidedPValue(lawTails(naiveLaw, value), naiveLaw.family === "t" ? "twoSided" : "greater");
}

export function testChangepoints(
  positions: number[],
  { values, x, labels }: Series & { labels?: ArrayLike<Label> },
  statistic: Statistic,
  law: NullMaximum,
  settings: Settings,
): (Effect & ChangepointEffect)[] {
  const { window } = settings;
  const n = values.rows;
  const hasJump = values.columns === 1 && !x && !settings.transform && !settings.estimator;
  return positions.map((position, k) => {
    const [lastBefore, firstAfter] = [labels?.[position - 1] ?? position, labels?.[position] ?? position + 1];
    const testable = position >= window && position <= n - window;
    const effect: Effect & ChangepointEffect = {
      name: `after ${lastBefore}`,
      index: position,
      rejected: false,
      testable,
      lastBefore,
      firstAfter,
    };
    if (!testable) return effect;
    const [previous, next] = [positions[k - 1] ?? 0, positions[k + 1] ?? n];
    const value = statistic.at(position, previous, next);
    Object.assign(effect, law.tail(value), { statistic: value, rejected: value > law.threshold });
    const naive = naiveTest(statistic, value);
    if (naive) effect.naive = naive;
    if (!hasJump) return effect;
    const [left, right] =
      settings.statistic === "neighbour" ? [position - previous, next - position] : [window, window];
    const jump = jumpAt(values.data, position, left, right);
    effect.estimate = jump;
    if (settings.statistic === "mean" && statistic.sigma !== undefined) {
      // The error of the jump is the scan of the pure noise, so the threshold bounds it at every position at once.
      const reach = law.threshold * statistic.sigma * Math.sqrt(2 / window);
      effect.interval = [jump - reach, jump + reach];
    }
    return effect;
  });
}
