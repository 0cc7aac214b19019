import type { MissedGate } from "./judge.js";

const FEW_DESIGNS =
  "The prototype's figure rests on 3 designs and ours on 6, and coverage varies widely between designs. That is the likely cause, but it is not proved.";
const LOOKALIKES =
  "In 100 points a weak step and a weak trend look alike, so one goal is met only at the other's cost.";

/** The gates that are known to be missed. Any other miss fails the run, and so does an entry whose gate is met. */
export const MISSED_GATES: MissedGate[] = [
  ...["debiased lasso", "BRP with rss/n", "MBRP with rss/n"].map(
    (name): MissedGate => ({
      study: "debiased/projection-equal-10",
      quantity: `${name}, signals: coverage`,
      source: "prototype",
      cause: FEW_DESIGNS,
    }),
  ),
  {
    study: "winners/conditional",
    quantity: "best of 10 equal means: naive coverage",
    source: "prototype",
    cause: "Chance: the exact figure is 0.975^10 = 0.776, which lies 2.3 errors away. No code of ours enters this row.",
  },
  {
    study: "lasso/cross-validated",
    quantity: "size, treating the winning lambda as fixed",
    source: "prototype",
    cause: "The cause is not known. The prototype's figure rests on 250 fits.",
  },
  {
    study: "multiple-test/two-sided",
    quantity: "n = 100: coverage, superset",
    source: "paper",
    cause: "The cause is not known. An independent prototype, at 0.907, does not reach the paper's figure either.",
  },
  {
    study: "multiple-test/one-sided",
    quantity: "n = 100: coverage, own",
    source: "nominal",
    cause:
      "The likely cause is that a covariance from 100 observations is treated as known. The level holds with more observations, and with a known covariance.",
  },
  {
    study: "sqrt-lasso/normal-noise",
    quantity: "exact sets that are unbounded",
    source: "prototype",
    cause: "The cause is not known. The sets cover at their level.",
  },
  {
    study: "tune/scenario-two",
    quantity: "normal: localT",
    source: "prototype",
    cause:
      "The threshold has level 0.05 over all 461 positions, and only the 305 far from a change can err: 1 − 0.95^(305/461) is 0.033. Why the prototype's figure is higher is not known.",
  },
  {
    study: "tune/drift-clean",
    quantity: "one step of 1, n = 100, window 25: warned",
    source: "requirement",
    cause: LOOKALIKES,
  },
  {
    study: "tune/drift-faults",
    quantity: "a line that rises by 3, window 15: of those, warned",
    source: "requirement",
    cause: LOOKALIKES,
  },
  {
    study: "tune/drift-regression",
    quantity: "the slope changes by 2: warned",
    source: "requirement",
    cause: "The residuals then have unequal variances, which the comparison does not model.",
  },
];
