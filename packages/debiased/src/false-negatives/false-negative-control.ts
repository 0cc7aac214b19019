import {
  type Context,
  type EstimatesData,
  type Findings,
  formatNumber,
  InputError,
  type Method,
  progressWithin,
  type RegressionData,
  type ResolvedOptions,
  type Result,
  refuseIf,
  requireTwoSided,
  resolveOptions,
  toMatrix,
  type Warning,
} from "@selinf/core";
import { column, normalCdf, quantile, transpose } from "@selinf/numerics";
import { gather, scatter } from "@selinf/solvers";
import { methodOn } from "../common/method.js";
import { range } from "../common/range.js";
import { excessStatistic, falseNegativeCurve, signalCount, sortSizes } from "./curve.js";
import { type FalseNegativeControlOptions, falseNegativeSchema, unusedInControl } from "./options.js";
import { estimateStatistics, regressionStatistics, type Statistics } from "./statistics.js";

/** The details of a {@link falseNegativeControl} result. */
export interface FalseNegativeControlDetails {
  /** The number of signals, given or estimated. */
  signals: number;
  /** The bounding constant behind an estimate. */
  bound?: number;
  /** Every effect with a z-score at least this large in size is selected. */
  threshold: number;
  /** The z-score of every effect, selected or not; 0 for a column that is constant or not identified. */
  z: number[];
  /** Their indices, largest in size first, without such columns. */
  ranking: number[];
  /** For each rank, the estimated share of signals missed by stopping there, not clamped. Absent with no signals. */
  curve?: number[];
}

/** What a selected effect has beyond the usual fields. */
export interface FalseNegativeEffect {
  /** The estimated share of signals that a list ending here would miss, clamped to [0, 1]. */
  missed: number;
}

type Settings = ResolvedOptions<FalseNegativeControlOptions, typeof falseNegativeSchema>;
type Outcome = Findings<FalseNegativeControlDetails, FalseNegativeEffect>;

function boundOf(statistics: Statistics, { nullDraws, draws, boundLevel }: Settings, context: Context): number {
  const { indices, total } = statistics;
  const p = indices.length;
  const values: number[] = [];
  const visit = (z: Float64Array): void => void values.push(excessStatistic(sortSizes(z)));
  if (nullDraws) {
    const given = transpose(toMatrix(nullDraws, { field: "nullDraws" }));
    if (given.rows !== total)
      throw new InputError(
        "lengthMismatch",
        `\`nullDraws\` has ${given.rows} columns, but there are ${total} statistics.`,
        "nullDraws",
      );
    for (let draw = 0; draw < given.columns; draw++) visit(gather(column(given, draw), indices));
  } else statistics.eachNull(draws, context, visit);
  const bound = quantile(values, 1 - (boundLevel ?? 1 / Math.sqrt(Math.log(p))));
  refuseIf(!Number.isFinite(bound), "nullDraws", "gives no finite bound. Its rows must be z-scores under the null");
  return bound;
}

function warningsOf(sizes: Float64Array, count: number, alpha: number): Warning[] {
  if (count > 0 || 2 * normalCdf(-sizes[0]) * sizes.length > alpha) return [];
  const lone =
    "Nothing is selected, yet the largest z-score passes Bonferroni's test. The count of signals leaves out the top rank, so it can miss a lone signal.";
  return [{ code: "loneSignal", message: lone }];
}

function select(statistics: Statistics, settings: Settings, context: Context): Outcome {
  const { z, indices, total } = statistics;
  const { epsilon } = settings;
  const p = z.length;
  refuseIf((settings.signals ?? 0) > p, "signals", `is ${settings.signals}, but there are only ${p} statistics`);
  const sizes = sortSizes(z.slice());
  const bound =
    settings.signals === undefined
      ? (settings.bound ?? boundOf(statistics, settings, progressWithin(context, 0.7, 1)))
      : undefined;
  const counted = settings.signals ?? signalCount(sizes, bound ?? 0);
  const signals = settings.roundUp ? Math.ceil(counted) : counted;
  const curve = signals > 0 ? falseNegativeCurve(sizes, signals) : undefined;
  // The curve is not monotone, so it is scanned from the top.
  const threshold = curve ? (sizes[curve.findIndex((missed) => missed <= epsilon)] ?? sizes[p - 1]) : Infinity;
  const ranking = range(p).sort((a, b) => Math.abs(z[b]) - Math.abs(z[a]));
  const effects = ranking
    .filter((j) => Math.abs(z[j]) >= threshold)
    .map((j, rank) => {
      const { name, index, estimate, standardError, statistic, pValue, logPValue } = statistics.effect(j);
      return {
        name,
        index,
        estimate,
        standardError,
        statistic,
        naive: { pValue, logPValue },
        missed: Math.min(1, Math.max(0, curve?.[rank] ?? 1)),
      };
    });
  const share = `${formatNumber(100 * (1 - epsilon), 4).replace(/\.0+$/, "")}%`;
  return {
    target: `The shortest list, by size of z-score, that is estimated to hold ${share} of the nonzero effects. False positives are not controlled.`,
    guarantee: {
      accuracy: "asymptotic",
      scope: "none",
      given: "",
      assumptions: [
        ...statistics.assumptions,
        "every signal well above the noise: with z-scores near 4 the target is missed about half the time",
      ],
    },
    effects,
    warnings: [...statistics.warnings, ...warningsOf(sizes, effects.length, context.alpha)],
    details: {
      signals,
      bound,
      threshold,
      z: Array.from(scatter(indices, z, total)),
      ranking: ranking.map((at) => indices[at]),
      curve,
    },
    summary: [
      `${effects.length} of ${p} selected; ${formatNumber(signals, 4)} signals (${bound === undefined ? "given" : "estimated"})`,
      ...statistics.summary,
    ],
    extraColumns: [{ field: "missed", label: "share missed" }],
  };
}

/**
 * The shortest list of effects that is estimated to miss at most a share `epsilon` of the true ones (Jeng and Chen
 * 2019), from a regression or from bare estimates. False positives are not controlled.
 *
 * @example
 * ```ts
 * infer({ x, y }, falseNegativeControl({ epsilon: 0.2 }));
 * infer({ estimates: z }, falseNegativeControl({ roundUp: true }));
 * ```
 */
export function falseNegativeControl(
  options?: FalseNegativeControlOptions,
): Method<RegressionData | EstimatesData, FalseNegativeControlDetails, FalseNegativeEffect> {
  const settings = resolveOptions(falseNegativeSchema, options);
  const name = "falseNegativeControl";
  const settled = (["signals", "bound"] as const).find((option) => settings[option] !== undefined);
  for (const option of ["bound", "boundLevel", "nullDraws"] as const) {
    refuseIf(
      settled !== undefined && option !== settled && settings[option] !== undefined,
      option,
      `has no effect beside \`${settled}\``,
    );
  }
  const fromRegression = methodOn(
    name,
    "regression",
    (data, context) => select(regressionStatistics(data, settings, progressWithin(context, 0, 0.7)), settings, context),
    unusedInControl(options, true),
  );
  const fromEstimates = methodOn(
    name,
    "estimates",
    (data, context) => select(estimateStatistics(data, settings, context), settings, context),
    unusedInControl(options, false),
  );
  return {
    name,
    run(
      data: RegressionData | EstimatesData,
      context: Context,
    ): Result<FalseNegativeControlDetails, FalseNegativeEffect> {
      requireTwoSided(context, "False negative control");
      return "estimates" in data ? fromEstimates.run(data, context) : fromRegression.run(data, context);
    },
  };
}
