import type { Calibration, StatisticName, TuneOptions } from "../options.js";
import { componentRank } from "./component-rank.js";
import { energy } from "./energy.js";
import { localDifference, localT } from "./local-variance.js";
import { maxCusum } from "./max-cusum.js";
import { meanStatistic } from "./mean.js";
import { neighbour } from "./neighbour.js";
import { chow, waldRegression } from "./regression.js";
import { score } from "./score.js";
import { selfNormalised } from "./self-normalised.js";
import type { StatisticFactory } from "./statistic.js";
import { wald } from "./wald.js";
import { waldMean } from "./wald-mean.js";
import { wilcoxon } from "./wilcoxon.js";

export interface StatisticEntry {
  create: StatisticFactory;
  /** Those that hold its level; the first is the default. */
  calibrations: Calibration[];
  /** The series it takes: one column, any number of columns, or covariates too. */
  takes: "column" | "columns" | "covariates";
  /** The options that only some statistics read. */
  reads?: (keyof TuneOptions)[];
  minWindow?: number;
  /** Its threshold rests on normal noise. */
  normal?: boolean;
}

export const STATISTICS: Record<StatisticName, StatisticEntry> = {
  mean: {
    create: meanStatistic,
    calibrations: ["simulate", "scan", "gumbel"],
    takes: "columns",
    reads: ["sigma"],
    normal: true,
  },
  localT: { create: localT, calibrations: ["simulate"], takes: "column", minWindow: 2, normal: true },
  localDifference: {
    create: localDifference,
    calibrations: ["simulate", "gumbel"],
    takes: "column",
    minWindow: 2,
    normal: true,
  },
  maxCusum: { create: maxCusum, calibrations: ["simulate"], takes: "column", reads: ["sigma", "trim"], normal: true },
  selfNormalised: { create: selfNormalised, calibrations: ["simulate"], takes: "column", minWindow: 2 },
  neighbour: { create: neighbour, calibrations: ["simulate"], takes: "column", reads: ["sigma"], normal: true },
  wilcoxon: { create: wilcoxon, calibrations: ["simulate"], takes: "column", reads: ["breakTies"] },
  waldMean: { create: waldMean, calibrations: ["simulate", "gumbel"], takes: "columns" },
  componentRank: { create: componentRank, calibrations: ["simulate", "scan"], takes: "columns" },
  energy: { create: energy, calibrations: ["permutation"], takes: "columns", minWindow: 2 },
  score: {
    create: score,
    calibrations: ["bootstrap"],
    takes: "covariates",
    reads: ["norm", "scaleColumns", "transform"],
  },
  chow: { create: chow, calibrations: ["simulate"], takes: "covariates", normal: true },
  waldRegression: { create: waldRegression, calibrations: ["gumbel"], takes: "covariates" },
  wald: { create: wald, calibrations: ["gumbel", "scan"], takes: "covariates", reads: ["estimator"] },
};
