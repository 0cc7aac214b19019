import {
  leastSquaresTarget,
  lineSearch,
  type OptionSchema,
  type Plugin,
  type RegressionData,
  resolveOptions,
  type SelectiveMethod,
  selective,
  traced,
} from "@selinf/core";

/** The options of {@link trimmedScreening}. */
export interface TrimmedScreeningOptions {
  /** The noise's standard deviation. Required. */
  sigma: number;
  /** Rows whose residual in the full model exceeds this many sigmas are dropped. Default: 2.5. */
  cutoff?: number;
  /** How many columns to keep. Default: 3. */
  keep?: number;
}

/** The rows and columns that were kept. */
export interface Trimmed {
  rows: number[];
  selected: number[];
}

const options = {
  sigma: { type: "number", above: 0, required: true, main: true, description: "The noise's standard deviation." },
  cutoff: { type: "number", above: 0, default: 2.5, description: "The largest residual that is kept, in sigmas." },
  keep: { type: "integer", atLeast: 1, default: 3, main: true, description: "How many columns to keep." },
} as const satisfies OptionSchema<TrimmedScreeningOptions>;

/** Drops the rows with large residuals, then keeps the columns that are most correlated with the response. */
export function trimmedScreening(given: TrimmedScreeningOptions): SelectiveMethod<RegressionData, Trimmed> {
  const { sigma, cutoff, keep } = resolveOptions(options, given);
  const selector = traced("trimmedScreening", (y, { x }): Trimmed => {
    const small = y
      .residual(x)
      .abs()
      .lessThan(cutoff * sigma);
    const rows = small.flatMap((kept, i) => (kept ? [i] : []));
    // The rule is rerun on responses far from the observed one, where few rows may be left.
    if (rows.length <= keep + 1) return { rows, selected: [] };
    const keptRows = rows.map((i) => x.row(i));
    return { rows, selected: y.pick(rows).cross(keptRows, { standardize: true }).abs().top(keep) };
  });
  const event = "the rows and columns that were kept";
  return selective(selector, lineSearch(selector, { target: leastSquaresTarget(), sigma, event }));
}

/** What `selinf --plugin` loads. The flags and the help come from `options`. */
export const plugin: Plugin = {
  name: "selinf-plugin-example",
  methods: [
    {
      id: "trimmed-screening",
      summary: "Screening after the removal of outliers",
      data: "regression",
      options,
      create: trimmedScreening,
    },
  ],
};
