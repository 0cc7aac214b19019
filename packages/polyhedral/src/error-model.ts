import {
  type CarvingDetails,
  type Description,
  type Effect,
  oncePer,
  type RegressionData,
  type RowField,
} from "@selinf/core";
import {
  type Design,
  describeNoise,
  describeRobust,
  leftOutWarnings,
  type NoiseDetails,
  onDesignRows,
  residualWarnings,
  robustUnits,
  Sandwich,
} from "@selinf/solvers";
import { type GaussianSelection, lineVector, type TargetLine } from "./lines.js";

/** The row fields that the lasso, the paths and screening read. */
export const LINEAR_FIELDS: readonly RowField[] = ["caseWeights", "clusters"];

/** Whether the errors may have unequal variances. */
export interface RobustOptions {
  /**
   * Sandwich standard errors, for unequal variances, sampling weights or `clusters`. The same variables are selected, and
   * the result is asymptotic. Default: true with `clusters`, else false.
   */
  robust?: boolean;
}

/** The noise level and the sample behind a linear method's result. */
export interface ErrorDetails extends NoiseDetails, Partial<CarvingDetails> {
  /** With robust errors: the number of clusters, or else of rows. */
  clusterCount?: number;
}

/** What a selection must carry for robust errors; undefined if they are not wanted. */
export function robustnessOf(
  data: RegressionData,
  design: Design,
  { robust }: RobustOptions,
  forced: number[],
): GaussianSelection["robust"] {
  const units = robustUnits(design.n, data.clusters && onDesignRows(design, data.clusters), robust);
  return units && { units, forced };
}

const sandwichOf: (selection: GaussianSelection) => Sandwich | undefined = /* @__PURE__ */ oncePer(
  ({ design, response, robust }) => robust && new Sandwich(design, response, robust.units, robust.forced),
);

/** The line with its sandwich error, and tilted if need be; as it is unless the selection is robust. */
export function underErrors(selection: GaussianSelection, line: TargetLine): TargetLine {
  const sandwich = sandwichOf(selection);
  if (!sandwich) return line;
  const { design } = selection;
  const contrast = lineVector(design, line).map((value) => value / (design.n * line.size ** 2));
  return { ...line, error: sandwich.errorOf(contrast), tilted: sandwich.directionOf(contrast) };
}

/** How a linear method's result depends on sigma. */
interface SigmaUse {
  /** Whether the selection used it. */
  readonly steers: boolean;
  /** Ends the warning on an estimate with few degrees of freedom. */
  readonly advice?: string;
  /** Set if the options in use rule out `robust`, `clusters` and `caseWeights`. */
  readonly withoutRemedies?: boolean;
}

/** What a linear method says about its errors: what it assumes, what it used, and what the residuals refute. */
export function describeErrors(
  data: RegressionData,
  selection: GaussianSelection,
  effects: readonly Effect[],
  { steers, advice = "Give a known `sigma` if there is one.", withoutRemedies = false }: SigmaUse,
): Required<Pick<Description<ErrorDetails>, "guarantee" | "warnings" | "details">> & { summary: string } {
  const { design, response, noise, selected, robust } = selection;
  const plain = describeNoise(noise, steers, advice);
  const refuted = residualWarnings(design, response, data.y, selected, {
    offers: withoutRemedies ? [] : ["robust", "clusters", "caseWeights"],
    uses: robust && (data.clusters ? "clusters" : "robust"),
  });
  if (!robust) return { ...plain, warnings: [...leftOutWarnings(design), ...plain.warnings, ...refuted] };
  const { accuracy, assumptions, warnings, summary } = describeRobust(robust.units, effects);
  const sparse = effects.length > 0 && !sandwichOf(selection)?.fitsAllColumns;
  return {
    guarantee: {
      accuracy,
      assumptions: [...assumptions, sparse ? "a sparse linear mean" : "a mean that is linear in all the columns"],
    },
    warnings: [...leftOutWarnings(design), ...warnings, ...refuted],
    details: { ...plain.details, clusterCount: robust.units.count },
    summary: steers ? `${plain.summary}; ${summary}` : summary,
  };
}
