import type { Effect, Result } from "@selinf/core";
import { quantile } from "@selinf/numerics";
import { rateFinding } from "./calibration.js";
import { asPrototype, atLevel } from "./gates.js";
import type { Finding } from "./study.js";

/** One reported interval, against the truth. */
export interface Scored {
  covers: boolean;
  /** Its length over the naive one's. */
  length: number;
  isSignal: boolean;
  /** Whether it lies on the signal's side of 0. */
  confirms: boolean;
}

/** `target` is what the interval is for, and `signal` the column's coefficient in the true model. */
export function scoreEffects(
  result: Result,
  target: (effect: Effect) => number,
  signal: (index: number) => number,
): Scored[] {
  return result.effects.map((effect): Scored => {
    const { interval: [lower, upper] = [NaN, NaN], naive, index } = effect;
    const [from, to] = naive?.interval ?? [NaN, NaN];
    const [truth, size] = [target(effect), signal(index)];
    return {
      covers: lower <= truth && truth <= upper,
      length: (upper - lower) / (to - from),
      isSignal: size !== 0,
      confirms: size > 0 ? lower > 0 : size < 0 && upper < 0,
    };
  });
}

/** Carved intervals are required to cover 95 ± 1.5%. */
export const CARVED_COVERAGE: Partial<Finding> = {
  nominal: 0.95,
  gates: [{ source: "nominal" }, { source: "requirement", atLeast: 0.935 }, { source: "requirement", atMost: 0.965 }],
};

export function lengthQuantile(runs: Scored[][], share: number): number {
  return quantile(
    runs.flat().map(({ length }) => length),
    share,
  );
}

export function coverageFinding(label: string, runs: Scored[][], rest: Partial<Finding>): Finding {
  return rateFinding(
    `${label}: coverage`,
    runs.map((run) => run.map(({ covers }) => covers)),
    rest,
  );
}

/** `expected` holds a prototype's percentages of the signals that are selected and confirmed, and its median length. */
export function tradeOff(
  label: string,
  runs: Scored[][],
  signals: number,
  carved: boolean,
  expected: readonly number[],
): Finding[] {
  const share = (quantity: string, key: "isSignal" | "confirms", k: number): Finding => ({
    quantity: `${label}: ${quantity}`,
    measured: runs.flat().filter((scored) => scored[key]).length / (signals * runs.length),
    ...asPrototype(expected[k] / 100, 0.06),
  });
  return [
    coverageFinding(label, runs, carved ? CARVED_COVERAGE : atLevel(0.95)),
    share("signals selected", "isSignal", 0),
    share("signals confirmed", "confirms", 1),
    {
      quantity: `${label}: median length over naive`,
      measured: lengthQuantile(runs, 0.5),
      ...asPrototype(expected[2], 0.15 * expected[2]),
    },
  ];
}
