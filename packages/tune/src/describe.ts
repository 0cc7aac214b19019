import { formatNumber, type Guarantee, type Result, type Warning } from "@selinf/core";
import type { Calibration, StatisticName } from "./options.js";
import type { Statistic } from "./statistics/statistic.js";
import type { ChangepointEffect } from "./test-changepoints.js";

/** The `details` of a {@link tune} result. */
export interface TuneDetails {
  /** All that were proposed, ascending. */
  changepoints: number[];
  /** Those whose statistic exceeds the threshold. */
  confirmed: number[];
  /** The common threshold. */
  threshold: number;
  /** The statistic used. */
  statistic: StatisticName;
  /** How the threshold was found. */
  calibration: Calibration;
  /** The window, unless the statistic is `"neighbour"`. */
  window?: number;
  /** The number of null draws, unless the threshold is a formula. */
  draws?: number;
  /** The noise level, given or estimated, where the statistic uses one. */
  sigma?: number;
  /** The detector's name, unless the changepoints were given. */
  detector?: string;
}

function guaranteeOf({ accuracy, assumptions }: Statistic, { draws }: TuneDetails): Guarantee {
  return {
    accuracy: draws === undefined && accuracy === "exact" ? "asymptotic" : accuracy,
    scope: "simultaneous",
    given: "",
    assumptions: [...assumptions, "a statistic and window that were fixed before looking at the data"],
  };
}

function summaryOf({
  changepoints,
  confirmed,
  detector,
  statistic,
  window,
  threshold,
  calibration,
  draws,
  sigma,
}: TuneDetails): string[] {
  const settings = [
    `statistic ${statistic}`,
    window && `window ${window}`,
    sigma && `sigma ${formatNumber(sigma, 5)}`,
    `threshold ${formatNumber(threshold, 4)} (${calibration}${draws ? `, ${draws} draws` : ""})`,
  ];
  return [
    `${confirmed.length} of ${changepoints.length} changepoints ${detector ? `from ${detector} ` : ""}confirmed`,
    settings.filter(Boolean).join(", "),
  ];
}

/** The words of a result. */
export function describe(
  statistic: Statistic,
  details: TuneDetails,
  effects: ChangepointEffect[],
  warnings: Warning[],
): Pick<Result, "target" | "guarantee" | "warnings" | "summary" | "extraColumns"> {
  const untestable = effects.filter(({ testable }) => !testable).length;
  const message = `${untestable === 1 ? "1 changepoint lies" : `${untestable} changepoints lie`} within a window of an end of the series, and cannot be tested.`;
  const place = details.window ? `fewer than ${details.window} observations from it` : "between its two neighbours";
  return {
    target: `For each changepoint, whether a change lies ${place}. An estimate is the mean after it less the mean before.`,
    guarantee: guaranteeOf(statistic, details),
    warnings: [
      ...(statistic.warnings ?? []),
      ...warnings,
      ...(untestable > 0 ? [{ code: "untestable", message }] : []),
    ],
    summary: summaryOf(details),
    extraColumns: [
      { field: "rejected", label: "confirmed" },
      ...(untestable > 0 ? [{ field: "testable", label: "testable" }] : []),
    ],
  };
}
