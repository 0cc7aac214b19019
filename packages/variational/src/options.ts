import {
  drawsOption,
  formerName,
  givenOptions,
  type MatrixLike,
  type OptionSchema,
  type ResolvedOptions,
  refuseIf,
  resolveOptions,
  unusedOptions,
  type Warning,
} from "@selinf/core";
import {
  concavityOption,
  designOptions,
  lambdaGridOption,
  lambdaOption,
  type PenaltyFamily,
  resolveConcavity,
  ridgeOption,
  type WeightOptions,
  weightOptions,
} from "@selinf/solvers";

/** How limits for a fit's optimality conditions become limits for its coefficients. */
export type VariationalMap = "scaled" | "lasso" | "general";

/** The options of {@link variationalIntervals}. The fit minimises RSS/(2n) + Σ P(|b|) + (ridge/2)|b|², with an intercept. */
export interface VariationalOptions extends WeightOptions {
  /**
   * The penalty's slope at 0. It defines the target, so fix it beforehand.
   * Default: the smallest of `lambdaGrid`, or else the level of pure noise, which makes the result heuristic.
   */
  lambda?: number;
  /** The penalty P. With `penaltyFactor` the lasso is the adaptive lasso, and with `ridge` the elastic net. Default: `"lasso"`. */
  penalty?: PenaltyFamily;
  /** The squared penalty. Default: 0. */
  ridge?: number;
  /** For SCAD and MCP: the multiple of lambda beyond which the penalty is flat. Default: 3.7 and 3. */
  concavity?: number;
  /** Scales each column to unit root mean square. The target then depends on the sample, so the result is heuristic. Default: false. */
  standardize?: boolean;
  /** `"penalized"`: the population's penalised coefficients. `"true"`: its regression coefficients. Default: `"penalized"`. */
  target?: "penalized" | "true";
  /**
   * `"individual"`: each interval has the level. `"bonferroni"`: all together do, the intercept's included.
   * `"simultaneous"`: the same, as the shadows of the confidence region, which are longer. Default: `"individual"`.
   */
  limits?: "individual" | "bonferroni" | "simultaneous";
  /**
   * `"scaled"` does not depend on the columns' units. `"lasso"` and `"general"` are those of Yin (2015), chapters 2 and 3.
   * Default: `"scaled"`; `"general"` for SCAD and MCP; with `epsilon`, `"lasso"` where it applies.
   */
  map?: VariationalMap;
  /** Treats a column as on the boundary of the support if 2|b|, or 2(lambda − |gradient|), is at most this. Default: 0, for none. */
  epsilon?: number;
  /** The number of draws behind individual limits when a column is on the boundary. They are dealt to the rows in order. Default: 10000. */
  draws?: number;
  /** For the lasso: points to test against the confidence region, one per row, each (intercept, b + 2 × gradient). Default: none. */
  regionCandidates?: MatrixLike;
  /** For the lasso and elastic net: adds bands along the whole path, with both sides of each knot. Default: false. */
  bands?: boolean;
  /** For the lasso and elastic net: adds bands at these lambdas. Default: none. */
  lambdaGrid?: ArrayLike<number>;
  /** For the `"true"` target: how each column is regressed on the others. Default: see its `lambda`. */
  nodewise?: {
    /** Debiases with the nodewise lasso at this penalty, which is a heuristic. Default: none, for least squares. */
    lambda?: number;
  };
  /** @deprecated Use `nodewise.lambda`. */
  nodewiseLambda?: number;
}

const nodewiseLambda = {
  type: "number",
  above: 0,
  description: "For the true target: debias with the nodewise lasso at this penalty.",
} as const;

export const schema = {
  lambda: {
    ...lambdaOption,
    defaultDescription: "the level of pure noise, as a heuristic",
    description: "The penalty on glmnet's scale, fixed beforehand.",
  },
  penalty: {
    type: "choice",
    choices: ["lasso", "scad", "mcp"],
    default: "lasso",
    main: true,
    description: "The penalty.",
  },
  ridge: ridgeOption,
  concavity: concavityOption,
  ...weightOptions,
  standardize: { ...designOptions.standardize, default: false },
  target: {
    type: "choice",
    choices: ["penalized", "true"],
    default: "penalized",
    description: "The population's penalised coefficients, or its regression coefficients.",
  },
  limits: {
    type: "choice",
    choices: ["individual", "bonferroni", "simultaneous"],
    default: "individual",
    main: true,
    description: "Cover each coefficient, or all at once.",
  },
  map: {
    type: "choice",
    choices: ["scaled", "lasso", "general"],
    defaultDescription: "scaled, or general for scad and mcp",
    description: "How limits are mapped to coefficients.",
  },
  epsilon: {
    type: "number",
    atLeast: 0,
    default: 0,
    description: "Columns this near to entering or leaving count as on the boundary.",
  },
  draws: { ...drawsOption, atLeast: 2, default: 10_000, description: "The draws behind limits in the boundary case." },
  regionCandidates: { type: "matrix", description: "Points to test against the confidence region, one per row." },
  bands: { type: "boolean", default: false, description: "Add bands along the whole lasso path." },
  lambdaGrid: { ...lambdaGridOption, description: "Add bands at these lambdas." },
  nodewise: {
    type: "group",
    options: { lambda: nodewiseLambda },
    description: "The regressions of each column on the others.",
  },
  nodewiseLambda: formerName("nodewise.lambda", nodewiseLambda),
} as const satisfies OptionSchema<VariationalOptions>;

export type Settings = ResolvedOptions<VariationalOptions, typeof schema> & { map: VariationalMap };

export function resolveSettings(options?: VariationalOptions): Settings {
  const settings = resolveOptions(schema, options);
  const { penalty, ridge, epsilon, target, lambdaGrid, regionCandidates, standardize } = settings;
  resolveConcavity(penalty, settings.concavity);
  const convex = penalty === "lasso";
  const plainLasso = convex && ridge === 0;
  const { map = convex && epsilon === 0 ? "scaled" : plainLasso ? "lasso" : "general" } = settings;
  refuseIf(
    map === "scaled" && (!convex || epsilon > 0),
    "map",
    '"scaled" is for the lasso and elastic net without `epsilon`. Use "general"',
  );
  refuseIf(map === "lasso" && !plainLasso, "map", '"lasso" is for the lasso without `ridge`. Use "general"');
  refuseIf(lambdaGrid?.length === 0, "lambdaGrid", "is empty. Give some values, or leave it out");
  const bands = lambdaGrid ? "lambdaGrid" : "bands";
  refuseIf(
    (settings.bands || !!lambdaGrid) && (!convex || epsilon > 0),
    bands,
    "is for the lasso and elastic net without `epsilon`",
  );
  refuseIf(
    !!regionCandidates && (!plainLasso || standardize),
    "regionCandidates",
    "is for the lasso without `ridge` or `standardize`",
  );
  refuseIf(
    target !== "true" && settings.nodewise?.lambda !== undefined,
    "nodewise.lambda",
    'is used only when `target` is "true"',
  );
  for (const name of ["map", "epsilon", "regionCandidates", "bands", "lambdaGrid"] as const) {
    refuseIf(target === "true" && !!settings[name], name, 'is used only when `target` is "penalized"');
  }
  return { ...settings, map };
}

/** Warns of the options that the others leave without effect. */
export function unusedInIntervals(options?: VariationalOptions): Warning[] {
  const given = givenOptions(schema, options);
  return unusedOptions(given, [
    { options: ["draws"], when: !given.epsilon, since: "no column is on the boundary while `epsilon` is 0" },
    {
      options: ["draws"],
      when: given.limits === "simultaneous",
      since: 'the `limits` "simultaneous" are not simulated',
    },
  ]);
}
