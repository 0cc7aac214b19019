import type { SurvivalData, Warning } from "@selinf/core";
import { unitProducts, unitsOf } from "../design/sample-units.js";

/** The number of subjects that have more than one event. */
export function subjectsWithRepeats({ status, id }: Pick<SurvivalData, "status" | "id">): number {
  return id ? unitProducts(unitsOf(id), status, status).filter((events) => events > 1).length : 0;
}

/** The warning for an analysis that takes such subjects' events as independent. `advice` ends it. */
export function repeatedEventsWarning(subjects: number, advice: string): Warning {
  const message = `${subjects} subject${subjects === 1 ? " has" : "s have"} more than one event, and these are taken as independent, so p-values may be far too small. ${advice}`;
  return { code: "repeatedEvents", message };
}
