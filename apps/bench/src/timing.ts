import { median } from "@selinf/numerics";

/** The compiler's threads count as CPU time, so warming up goes on, in spells this long, until one gains under 5%. */
const WARM_UP_MS = 700;
/** Runs are timed in batches of this length, well above the clock's step. */
const BATCH_MS = 60;
/** Work this slow is its own warm-up. */
const SLOW_MS = 3000;

/** The CPU time of this process so far, in milliseconds. */
export function cpuNow(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function timeRuns(run: () => unknown, count: number): Promise<number> {
  const start = cpuNow();
  for (let i = 0; i < count; i++) await run();
  return (cpuNow() - start) / count;
}

async function warmUp(run: () => unknown): Promise<number> {
  let spent = 0;
  let runs = 0;
  while (spent < WARM_UP_MS) {
    spent += await timeRuns(run, 1);
    runs++;
  }
  return spent / runs;
}

/** The median CPU time of one run in milliseconds, after warming up. */
export async function cpuTime(run: () => unknown): Promise<number> {
  let rough = await warmUp(run);
  if (rough > SLOW_MS) return rough;
  for (let before = Infinity; rough < 0.95 * before; ) [before, rough] = [rough, await warmUp(run)];
  const samples: number[] = [];
  for (let i = 0; i < (rough > 300 ? 3 : 9); i++) samples.push(await timeRuns(run, Math.ceil(BATCH_MS / rough)));
  return median(samples);
}

/** The most memory that this process has held, in megabytes. */
export function peakMegabytes(): number {
  return (process.resourceUsage().maxRSS * 1024) / 1e6;
}

/** The time of one run by the clock, in milliseconds, for work that spans processes or threads. */
export async function wallTime(run: () => unknown): Promise<number> {
  const start = performance.now();
  await run();
  return performance.now() - start;
}
