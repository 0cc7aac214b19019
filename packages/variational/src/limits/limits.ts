import type { Context, Interval } from "@selinf/core";
import { adjustPValues, lawQuantile, lawTails, normalQuantile } from "@selinf/numerics";
import { usedCount } from "@selinf/solvers";
import type { Solution } from "../fit/solution.js";
import type { Settings } from "../options.js";
import { extremeErrors, simulatedErrors } from "./boundary.js";
import { factorScores, type Linearization, outputError, scoreRows } from "./linearize.js";
import { mapLimits, mappedParameters } from "./maps.js";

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

/** The interval of the intercept, then of each coefficient, in the design's units. */
export function limitsOf(
  linearization: Linearization,
  { critical, alpha }: Level,
  { map, draws }: Settings,
  context: Context,
): Interval[] {
  const parameters = mappedParameters(linearization, map);
  const statistics = parameters.flatMap((parameter) => parameter.statistics);
  if (linearization.boundary.length > 0) {
    const errors =
      alpha === undefined
        ? extremeErrors(linearization, statistics, critical, context)
        : simulatedErrors(linearization, statistics, alpha, draws, context);
    return mapLimits(parameters, errors);
  }
  const errors = statistics.map(({ output, weight }): Interval => {
    const reach =
      critical * outputError(linearization, output) * (linearization.isFree[output - 1] ? Math.abs(weight) : 1);
    return [-reach, reach];
  });
  return mapLimits(parameters, errors);
}
