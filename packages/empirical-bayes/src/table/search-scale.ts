import { minimize } from "@selinf/numerics";

/** Half-decades of prior variance × mean count, from next to full shrinkage to next to none. */
const LOG_GRID = Array.from({ length: 21 }, (_, k) => (k / 2 - 4) * Math.LN10);
/** A minimum at the first point is followed down to here. */
const LOG_FLOOR = -10 * Math.LN10;
/** In log scale. The criteria are flat to rounding within about 1e-7 of a minimum. */
const TOLERANCE = 1e-5;

/** The best of 0, a log grid, and Brent's search around each local minimum of the grid. `atTop` means no shrinkage. */
export function searchScale<Trial extends { value: number }>(
  meanCount: number,
  evaluate: (scale: number) => Trial,
): { best: Trial; atTop: boolean } {
  let best = evaluate(0);
  let bestLog = -Infinity;
  const atZero = best.value;
  const valueAt = (log: number): number => {
    const trial = evaluate(Math.exp(log) / meanCount);
    if (trial.value < best.value) [best, bestLog] = [trial, log];
    return trial.value;
  };
  const values = LOG_GRID.map(valueAt);
  for (let k = 0; k + 1 < values.length; k++) {
    if (values[k] < (values[k - 1] ?? atZero) && values[k] <= values[k + 1])
      minimize(valueAt, LOG_GRID[k - 1] ?? LOG_FLOOR, LOG_GRID[k + 1], TOLERANCE);
  }
  return { best, atTop: bestLog === LOG_GRID[LOG_GRID.length - 1] };
}
