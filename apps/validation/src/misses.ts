import type { Effect } from "@selinf/core";
import { rateFinding } from "./calibration.js";
import { asPrototype } from "./gates.js";
import type { Finding } from "./study.js";

/** Counts the 95% intervals that miss their target, apart for nulls and signals. */
export class Misses {
  private readonly runs: boolean[][][] = [[], []];

  /** Adds one run. `truth` is undefined for an effect that is not scored. */
  add(
    effects: readonly Effect[],
    truth: (effect: Effect) => number | undefined,
    isSignal: (effect: Effect) => boolean,
  ): void {
    const run: boolean[][] = [[], []];
    for (const effect of effects) {
      const value = truth(effect);
      if (value !== undefined && effect.interval)
        run[Number(isSignal(effect))].push(value < effect.interval[0] || value > effect.interval[1]);
    }
    for (const kind of [0, 1]) this.runs[kind].push(run[kind]);
  }

  /** Against a prototype's percentages for nulls and for signals, and its tolerance in points. */
  findings(label: string, expected: readonly number[], points: number | readonly number[], cause?: string): Finding[] {
    return ["nulls", "signals"].map((kind, k) =>
      rateFinding(`${label}: ${kind} missed`, this.runs[k], {
        nominal: 0.05,
        cause,
        ...(k < expected.length &&
          asPrototype(expected[k] / 100, (typeof points === "number" ? points : points[k]) / 100)),
      }),
    );
  }
}
