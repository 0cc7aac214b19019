import {
  givenOptions,
  InputError,
  type Label,
  type OptionSchema,
  type ResolvedOptions,
  resolveOptions,
} from "@selinf/core";
import { refuseUnread, requireOption } from "../option-checks.js";

/** A rule for shrinking many means. */
export type MeansEstimator =
  | "groupLinear"
  | "groupLinearWidth"
  | "groupLinearSure"
  | "spherical"
  | "jamesStein"
  | "sure"
  | "sureGrandMean"
  | "ml"
  | "moments"
  | "semiparametric";

/** The options of {@link shrinkMeans}. Give at most one of `bins`, `binEdges` and `binLabels`. */
export interface ShrinkMeansOptions {
  /** The rule. Default: `"groupLinear"`, which never has more risk than the plain estimates. */
  estimator?: MeansEstimator;
  /** For `"groupLinear"`: the number of bins, of equal width in log variance. Default: the cube root of n, rounded down. */
  bins?: number;
  /** For `"groupLinear"`: your own ascending edges, as variances. An estimate outside them is left as it is. Default: none. */
  binEdges?: ArrayLike<number>;
  /** For `"groupLinear"`: your own bin for each estimate, chosen without looking at the estimates. Default: none. */
  binLabels?: ArrayLike<Label>;
  /** For `"groupLinearSure"`: the most bins to try. Default: 10. */
  maxBins?: number;
  /** For `"groupLinearWidth"`, which requires it: the squared Lipschitz constant of the mean as a function of the variance. */
  lipschitz?: number;
}

export const shrinkMeansOptions = {
  estimator: {
    type: "choice",
    choices: [
      "groupLinear",
      "groupLinearWidth",
      "groupLinearSure",
      "spherical",
      "jamesStein",
      "sure",
      "sureGrandMean",
      "ml",
      "moments",
      "semiparametric",
    ],
    default: "groupLinear",
    main: true,
    description: "The shrinkage rule.",
  },
  bins: {
    type: "integer",
    atLeast: 1,
    atMost: 1_000_000,
    defaultDescription: "the cube root of n",
    main: true,
    description: "For groupLinear: the number of bins in log variance.",
  },
  binEdges: { type: "numbers", atLeast: 0, description: "For groupLinear: your own edges, as variances." },
  binLabels: { type: "labels", description: "For groupLinear: your own bin for each estimate." },
  maxBins: {
    type: "integer",
    atLeast: 1,
    atMost: 10_000,
    default: 10,
    description: "For groupLinearSure: the most bins to try.",
  },
  lipschitz: {
    type: "number",
    above: 0,
    description: "For groupLinearWidth: the squared Lipschitz constant of the mean in the variance.",
  },
} as const satisfies OptionSchema<ShrinkMeansOptions>;

export type MeansSettings = ResolvedOptions<ShrinkMeansOptions, typeof shrinkMeansOptions>;

export function meansSettings(options: ShrinkMeansOptions): MeansSettings {
  const settings = resolveOptions(shrinkMeansOptions, options);
  const binned = ["groupLinear"];
  refuseUnread(
    { ...givenOptions(shrinkMeansOptions, options), estimator: settings.estimator },
    {
      bins: binned,
      binEdges: binned,
      binLabels: binned,
      maxBins: ["groupLinearSure"],
      lipschitz: ["groupLinearWidth"],
    },
  );
  if (settings.estimator === "groupLinearWidth") requireOption(settings.lipschitz, "lipschitz", settings.estimator);
  const given = (["bins", "binEdges", "binLabels"] as const).filter((option) => settings[option] !== undefined);
  if (given.length > 1)
    throw new InputError("invalidOption", `Give \`${given[0]}\` or \`${given[1]}\`, not both.`, given[1]);
  const edges = settings.binEdges && Array.from(settings.binEdges);
  if (edges && (edges.length < 2 || edges.some((edge, k) => edge <= edges[k - 1])))
    throw new InputError("invalidOption", "`binEdges` must be two or more ascending variances.", "binEdges");
  return settings;
}
