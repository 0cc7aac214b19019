/** A simulated proportion. */
export interface Proportion {
  /** The share of successes. */
  value: number;
  /** Its Monte Carlo standard error. */
  error: number;
  /** The trials behind it. */
  count: number;
}

/**
 * The share of successes among outcomes that come in runs, given as one outcome or a list per run. Outcomes of one run
 * may depend on each other: the error is that of a ratio of sums over runs.
 */
export function proportionOf(runs: readonly (boolean | readonly boolean[])[]): Proportion {
  const tallies = runs.map((run): [number, number] =>
    typeof run === "boolean" ? [Number(run), 1] : [run.filter(Boolean).length, run.length],
  );
  const count = tallies.reduce((total, [, trials]) => total + trials, 0);
  const value = tallies.reduce((total, [successes]) => total + successes, 0) / count;
  const scatter = tallies.reduce((total, [successes, trials]) => total + (successes - value * trials) ** 2, 0);
  return { value, error: Math.sqrt(scatter) / count, count };
}
