import type { Accuracy, Guarantee } from "./result.js";

const WEAKEST_FIRST: Accuracy[] = ["heuristic", "asymptotic", "exact"];

/** The guarantee, with no accuracy above `limit`: for when the data contradict what a stronger claim assumes. */
export function atBest<Claim extends Pick<Guarantee, "accuracy" | "intervalAccuracy">>(
  limit: Accuracy,
  guarantee: Claim,
): Claim {
  const cap = (accuracy: Accuracy): Accuracy =>
    WEAKEST_FIRST.indexOf(accuracy) > WEAKEST_FIRST.indexOf(limit) ? limit : accuracy;
  const { accuracy, intervalAccuracy } = guarantee;
  return {
    ...guarantee,
    accuracy: cap(accuracy),
    ...(intervalAccuracy && { intervalAccuracy: cap(intervalAccuracy) }),
  };
}
