import type { Interval } from "@selinf/numerics";
import { type Lines, signedLines } from "./lines.js";

/** A step-down threshold: a function of the hypotheses not yet rejected (flagged 1), which falls as they leave. */
export type SetThreshold = (remaining: Uint8Array) => number;

/**
 * The parts of a window on which a step-down test rejects all of `required`, when only the `movable` hypotheses can be
 * rejected. Each round cuts the window where a line crosses the current threshold, and goes on in each piece.
 */
export function peel(
  lines: Lines,
  movable: readonly number[],
  required: readonly number[],
  thresholdOf: SetThreshold,
  window: Interval,
): Interval[] {
  const all = signedLines(lines, movable);
  const pieces: Interval[] = [];
  const stack = [{ remaining: new Uint8Array(lines.values.length).fill(1), span: window }];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { remaining, span } = visit;
    const threshold = thresholdOf(remaining);
    // Per hypothesis, how many of its signed lines pass on the current piece.
    const passing = new Int8Array(remaining.length);
    const crossings: { at: number; index: number; change: number }[] = [];
    let passes = 0;
    for (const { index, value, slope } of all) {
      if (!remaining[index]) continue;
      const at = (threshold - value) / slope;
      if (slope === 0 ? value >= threshold : slope > 0 ? at <= span[0] : at > span[0]) {
        passing[index]++;
        passes++;
      }
      if (span[0] < at && at < span[1]) crossings.push({ at, index, change: Math.sign(slope) });
    }
    crossings.sort((a, b) => a.at - b.at).push({ at: span[1], index: 0, change: 0 });
    let left = span[0];
    for (const { at, index, change } of crossings) {
      if (left < at && passes > 0) {
        const rest = remaining.map((flag, h) => (passing[h] ? 0 : flag));
        if (required.some((h) => rest[h])) stack.push({ remaining: rest, span: [left, at] });
        else pieces.push([left, at]);
      }
      passing[index] += change;
      passes += change;
      left = at;
    }
  }
  return pieces;
}
