import { formatNumber, formatPValue, type Guarantee, nameOf, type Warning } from "@selinf/core";
import type { OriginalFit } from "@selinf/solvers";
import type { Settings } from "./options.js";
import type { OrdinaryTest } from "./ordinary.js";
import type { PowerAnalysis } from "./power.js";
import type { ChiSquareTest, HypothesisTests } from "./statistics.js";

/** The full or the reduced fit, in the user's units; with `refit`, the refit. A coefficient that the data do not bound is infinite. */
export interface FitDetails extends OriginalFit {
  /** The untested columns that this model's own path chose, before any union. */
  support: number[];
  /** Those that the penalty still shrinks; none after a refit. */
  shrunk: number[];
  /** The chosen penalty. */
  lambda: number;
}

/** The `details` of a partial penalized test. The fields of {@link PowerAnalysis} are present if `power.shift` was given. */
export interface PartialPenalizedDetails extends HypothesisTests, Partial<PowerAnalysis> {
  /** The tested columns. */
  tested: number[];
  /** The fit without the hypothesis. */
  full: FitDetails;
  /** The fit under the hypothesis. */
  reduced: FitDetails;
  /** The test in the unpenalised model of all columns, if there are rows to spare. */
  ordinary?: OrdinaryTest;
  /** The penalty of the lasso start, if it was fitted here. */
  lambdaLasso?: number;
  /** The lasso start. Give it as the option of this name to test another hypothesis on the same data. */
  initialCoefficients?: number[];
}

type Named = { names?: readonly string[] };

const MAX_LISTED = 8;
/** A likelihood ratio above this is 0 but for rounding. */
const NEGATIVE = -1e-8;
/** The criterion that takes the variance for 1 is harmless within this factor of it. */
const NEAR_UNIT = 2;

function listOf(columns: number[], data: Named): string {
  const names = columns.slice(0, MAX_LISTED).map((j) => nameOf(data, j));
  return columns.length > MAX_LISTED
    ? `${names.join(", ")} and ${columns.length - MAX_LISTED} more`
    : names.join(", ") || "none";
}

export function guaranteeOf({ family, sigma, quasi }: Settings): Guarantee {
  const model = {
    gaussian: `a sparse linear model with ${sigma ? "the given" : "constant"} variance`,
    binomial: "a sparse logistic model",
    poisson: quasi
      ? "a sparse log-linear model whose variance is a multiple of the mean"
      : "a sparse Poisson model without overdispersion",
  }[family];
  return {
    accuracy: "asymptotic",
    scope: "marginal",
    given: "",
    assumptions: [
      `independent rows from ${model}`,
      "a hypothesis chosen before seeing the response",
      "no weak signals among the untested columns, which cannot be checked: one that the penalty misses makes the tests reject too often",
    ],
  };
}

export function warningsOf(
  { full, reduced, likelihoodRatio, dispersion }: PartialPenalizedDetails,
  settings: Settings,
  data: Named,
  stalledAt?: number,
): Warning[] {
  const shrunk = [...new Set([...full.shrunk, ...reduced.shrunk])];
  const differing = [
    ...full.support.filter((j) => !reduced.support.includes(j)),
    ...reduced.support.filter((j) => !full.support.includes(j)),
  ];
  const candidates: [applies: boolean, code: string, message: string][] = [
    [
      shrunk.length > 0,
      "shrunkCoefficients",
      `The penalty still shrinks ${listOf(shrunk, data)}, which invalidates the score and likelihood-ratio tests. Leave \`refit\` on.`,
    ],
    [
      differing.length > 0,
      "supportsDiffer",
      `The full and the reduced fit differ in selecting ${listOf(differing, data)}. That is natural if the hypothesis is false; if it is true, it points to weak signals, and the level may not hold.`,
    ],
    [
      likelihoodRatio.statistic < NEGATIVE,
      "negativeLikelihoodRatio",
      "The likelihood ratio is negative, since the two fits are not nested. Its p-value is set to 1.",
    ],
    [
      settings.criterion === "unit" && (dispersion > NEAR_UNIT || dispersion < 1 / NEAR_UNIT),
      "unitCriterion",
      `The \`criterion\` "unit" takes the variance for 1, but it is ${formatNumber(dispersion, 3)}, so the tests can be far from their level. Use "profile".`,
    ],
    [
      stalledAt !== undefined,
      "pathCutShort",
      `A fit did not converge at lambda ${formatNumber(stalledAt ?? 0)}, so smaller values were not tried.`,
    ],
  ];
  return candidates.filter(([applies]) => applies).map(([, code, message]) => ({ code, message }));
}

function ordinaryLine({ estimate, covariance, pValue, logPValue }: OrdinaryTest): string {
  const single = `estimate ${formatNumber(estimate[0], 5)}, std. error ${formatNumber(Math.sqrt(covariance[0][0]), 5)}, `;
  return `The ordinary test, on all columns: ${estimate.length === 1 ? single : ""}p = ${formatPValue(pValue, logPValue)}.`;
}

export function summaryOf(equations: string[], details: PartialPenalizedDetails, data: Named, goal: number): string[] {
  const { wald, score, likelihoodRatio, df, full, reduced, ordinary, power, sampleSize } = details;
  const test = (name: string, { statistic, pValue, logPValue }: ChiSquareTest): string =>
    `${name} ${formatNumber(statistic)}, p = ${formatPValue(pValue, logPValue)}`;
  const fit = ({ support, lambda }: FitDetails): string => `${listOf(support, data)} (lambda ${formatNumber(lambda)})`;
  return [
    equations.join(" and "),
    `On ${df} df: ${test("Wald", wald)}; ${test("score", score)}; ${test("likelihood ratio", likelihoodRatio)}.`,
    ...(ordinary ? [ordinaryLine(ordinary)] : []),
    `Other columns selected: in the full fit ${fit(full)}; in the reduced fit ${fit(reduced)}.`,
    ...(power === undefined
      ? []
      : [
          `Power at the given shift: ${formatNumber(power, 3)}; ${formatNumber(sampleSize ?? 0)} rows would give ${goal}.`,
        ]),
  ];
}
