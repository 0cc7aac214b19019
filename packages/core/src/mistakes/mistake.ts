import type { Description } from "../contracts.js";
import { atBest } from "../guarantee.js";
import type { Accuracy, Warning } from "../result.js";

/** A sign that an author's selector or target is not what the guarantee assumes. */
export interface Mistake extends Warning {
  /** The most that the result can still claim. Absent where correct code can give the same sign. */
  atBest?: Accuracy;
}

/** The description with a warning for each mistake, and no stronger a guarantee than they leave. */
export function withMistakes<Details>(
  description: Description<Details>,
  found: readonly (Mistake | undefined)[],
): Description<Details> {
  const warnings = [...(description.warnings ?? [])];
  let guarantee = { accuracy: "heuristic" as Accuracy, ...description.guarantee };
  for (const { code, message, atBest: limit = "exact" } of found.filter((mistake) => mistake !== undefined)) {
    if (!warnings.some((warning) => warning.code === code)) warnings.push({ code, message });
    guarantee = atBest(limit, guarantee);
  }
  return { ...description, guarantee, warnings };
}
