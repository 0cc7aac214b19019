import { isCoarse } from "../noise.js";
import type { Settings } from "../options.js";
import { columnsOf, type Series } from "../series.js";
import { STATISTICS } from "../statistics/catalogue.js";
import type { Statistic } from "../statistics/statistic.js";

/** Counts and rounded readings are not normal, so a statistic that needs normal noise is not exact on them. */
export function allowingForCoarseness(statistic: Statistic, { values, x }: Series, settings: Settings): Statistic {
  if (!STATISTICS[settings.statistic].normal || !columnsOf(values).some(isCoarse)) return statistic;
  const remedy =
    x || values.columns > 1
      ? '`statistic: "score"` does not assume normal noise.'
      : '`statistic: "wilcoxon"` with `breakTies: true` is exact for such values.';
  const message = `Many successive values are equal, as counts and rounded readings are. The noise is then not normal, and the level holds only for a long window. ${remedy}`;
  return {
    ...statistic,
    accuracy: "asymptotic",
    warnings: [...(statistic.warnings ?? []), { code: "discreteValues", message }],
  };
}
