import type { Random } from "@selinf/core";

/** A Poisson count, as the arrivals of a process with exponential waits. */
export function poisson(random: Random, rate: number): number {
  let count = 0;
  const wait = (): number => -Math.log(random.uniform());
  for (let time = wait(); time < rate; time += wait()) count++;
  return count;
}

/** A gamma variable with mean 1. Counts whose rate it multiplies are negative binomial. */
export function frailty(random: Random, shape: number): number {
  return random.chiSquare(2 * shape) / (2 * shape);
}

export function expit(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** Exponential times with these log hazards, censored at 2. */
export function survivalTimes(
  logHazards: ArrayLike<number>,
  uniforms: ArrayLike<number>,
): { time: number[]; status: number[] } {
  const failures = Array.from(logHazards, (eta, i) => -Math.log(uniforms[i]) / Math.exp(eta));
  return { time: failures.map((time) => Math.min(time, 2)), status: failures.map((time) => Number(time < 2)) };
}
