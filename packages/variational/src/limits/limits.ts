import type { Context, Interval } from "@selinf/core";
import { adjustPValues, lawQuantile, lawTails, normalQuantile } from "@selinf/numerics";
import { usedCount } from "@selinf/solvers";
import type { Solution } from "../fit/solution.js";
import type { Settings } from "../options.js";
import { extremeErrors, simulatedErrors } from "./boundary.js";
import { factorScores, type Linearization, outputError, scoreRows } from "./linearize.js";
import { type LocalFit, mapLimits, mappedParameters } from "./maps.js";

/** What a level asks of each parameter. */
export interface Level {
  /** The multiple of a standard error. */
  readonly critical: number;
  /** The chance that one interval may miss; not set for the shadows of the region. */
  readonly alpha?: number;
  /** The rank of the scores, for the shadows of the region. */
  readonly df?: number;
  /** The smallest alpha at which joint limits exclude a value so many standard errors away, given its own p-value. */
  adjust?(statistic: number, pValue: number): number;
}

export function levelOf(solution: Solution, { limits }: Settings, alpha: number): Level {
  const count = usedCount(solution.design) + 1;
  if (limits === "individual") return { critical: -normalQuantile(alpha / 2), alpha };
  if (limits === "bonferroni") {
    return {
      critical: -normalQuantile(alpha / (2 * count)),
      alpha: alpha / count,
      adjust: (_, pValue) => adjustPValues([pValue], "bonferroni", count)[0],
    };
  }
  const law = { family: "chi", df: factorScores(scoreRows(solution)).rank } as const;
  return {
    critical: lawQuantile(law, 1 - alpha),
    df: law.df,
    adjust: (statistic) => lawTails(law, Math.abs(statistic)).sf,
  };
}

/** {@link limitsOf} where no column is on the boundary, so that each output is normal, with the given standard error. */
export function normalLimits(
  fit: LocalFit,
  errorOf: (output: number) => number,
  { critical }: Level,
  { map }: Settings,
): Interval[] {
  const parameters = mappedParameters(fit, map);
  const errors: Interval[] = [];
  for (const { statistics } of parameters) {
    for (const { output, weight } of statistics) {
      const reach = critical * errorOf(output) * (output > 0 && fit.isFree[output - 1] ? Math.abs(weight) : 1);
      errors.push([-reach, reach]);
    }
  }
  return mapLimits(parameters, errors);
}

/** The interval of the intercept, then of each coefficient, in the design's units. */
export function limitsOf(linearization: Linearization, level: Level, settings: Settings, context: Context): Interval[] {
  if (linearization.boundary.length === 0)
    return normalLimits(linearization, (output) => outputError(linearization, output), level, settings);
  const parameters = mappedParameters(linearization, settings.map);
  const statistics = parameters.flatMap((parameter) => parameter.statistics);
  const errors =
    level.alpha === undefined
      ? extremeErrors(linearization, statistics, level.critical, context)
      : simulatedErrors(linearization, statistics, level.alpha, settings.draws, context);
  return mapLimits(parameters, errors);
}
