import type { Reading } from "./benchmark.js";
import { cpuNow } from "./timing.js";

/** A run can be stopped only when it calls `onProgress`. */
const MAX_GAP_MS = 1000;

/** One run's longest wait for a call of `onProgress`, counted from its start and up to its end; and for a larger share. */
export function progressGaps(run: (onProgress: (fraction: number) => void) => unknown): Reading[] {
  const start = cpuNow();
  let [called, advanced, reached, gap, standstill] = [start, start, 0, 0, 0];
  const onProgress = (fraction: number): void => {
    const now = cpuNow();
    gap = Math.max(gap, now - called);
    standstill = Math.max(standstill, now - advanced);
    called = now;
    if (fraction > reached) [reached, advanced] = [fraction, now];
  };
  run(onProgress);
  onProgress(1);
  return [
    { label: "longest gap", value: gap, unit: "ms", atMost: MAX_GAP_MS },
    { label: "longest standstill of the share", value: standstill, unit: "ms" },
    { label: "whole run", value: called - start, unit: "ms" },
  ];
}
