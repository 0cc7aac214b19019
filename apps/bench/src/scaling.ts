import type { Reading } from "./benchmark.js";
import { cpuTime, peakMegabytes } from "./timing.js";

/** Caches and the garbage collector make a large problem slower per item, but not by more than this. */
const ALLOWANCE = 2;

/**
 * How the time grows from `size` to ten times that, against `order`, the growth that the algorithm predicts; and the
 * process's peak memory after the larger problem. `prepare` builds the data and returns the run.
 */
export async function tenfold(
  label: string,
  size: number,
  order: number,
  prepare: (size: number) => () => unknown,
): Promise<Reading[]> {
  const small = await cpuTime(prepare(size));
  const large = await cpuTime(prepare(10 * size));
  return [
    { label: `${label}: time at ten times ${size}`, value: large / small, unit: "times", atMost: ALLOWANCE * order },
    { label: `${label}: peak memory of the process`, value: peakMegabytes(), unit: "MB" },
  ];
}
