import { createRandom } from "@selinf/numerics";
import { toSeries } from "../src/series.js";
import { checkOptions, settingsFor } from "../src/settings.js";
import { STATISTICS } from "../src/statistics/catalogue.js";

export function statisticOf(data, options) {
  const series = toSeries(data);
  const settings = settingsFor(series, checkOptions(options));
  return STATISTICS[settings.statistic].create(series, settings, createRandom(1));
}

/** Unit normal noise around a mean that alternates between 0 and `jump` every `spacing` observations. */
export function steps(seed, n, spacing = n, jump = 0) {
  const random = createRandom(seed);
  return Array.from({ length: n }, (_, i) => random.normal() + (Math.floor(i / spacing) % 2) * jump);
}

export function rowsOf(...columns) {
  return columns[0].map((_, i) => columns.map((column) => column[i]));
}

export function ranksOf(values) {
  return values.map((value) => values.filter((other) => other < value).length);
}

export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
