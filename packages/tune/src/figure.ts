import type { Label, SeriesFigure } from "@selinf/core";

/** A longer series keeps the lowest and the highest value of each of this many stretches, so no spike is lost. */
const STRETCHES = 1500;

function rowsToDraw(values: Float64Array): number[] {
  const n = values.length;
  if (n <= 2 * STRETCHES) return [...values.keys()];
  const rows = new Set([0, n - 1]);
  for (let k = 0; k < STRETCHES; k++) {
    const start = Math.floor((k * n) / STRETCHES);
    const end = Math.floor(((k + 1) * n) / STRETCHES);
    let [low, high] = [start, start];
    for (let i = start; i < end; i++) {
      if (values[i] < values[low]) low = i;
      if (values[i] > values[high]) high = i;
    }
    rows.add(low).add(high);
  }
  return [...rows].sort((a, b) => a - b);
}

export function seriesFigure(
  values: Float64Array,
  labels: ArrayLike<Label> | undefined,
  changepoints: SeriesFigure["changepoints"],
): SeriesFigure {
  const rows = rowsToDraw(values);
  return {
    kind: "series",
    rows,
    values: rows.map((row) => values[row]),
    labels: labels && rows.map((row) => labels[row]),
    changepoints,
  };
}
