import {
  type Context,
  createContext,
  type InferOptions,
  InputError,
  type Label,
  type MatrixLike,
  refuseIf,
  resolveOptions,
  toVector,
} from "@selinf/core";
import { createRandom, crossVector, dot, withWorkspace } from "@selinf/numerics";
import {
  type Design,
  type DesignOptions,
  designOptions,
  prepareUsableDesign,
  quoteColumn,
  usedColumns,
} from "@selinf/solvers";
import { requireTwoColumns } from "../common/method.js";
import { coefficientOptions, distinctColumns } from "../common/targets.js";
import { fitNodes, type NodewiseFits } from "./fit-nodes.js";
import { isSet, type NodewiseOptions, nodewiseOption } from "./options.js";

/** The options of {@link nodewiseScores}. */
export interface NodewiseScoresOptions extends DesignOptions {
  /** The columns that will be asked about, by name or index. Default: all. */
  columns?: ArrayLike<Label>;
  /** How each is regressed on the others. Default: see its `lambda`. */
  nodewise?: NodewiseOptions;
}

/** The costly part of the debiased lasso, which depends on `x` alone. It is plain data, so it can be stored as JSON. */
export interface NodewiseScores extends NodewiseFits {
  /** Recognises the prepared design, so that scores of another are refused. */
  readonly fingerprint: number;
}

/** Where the scores come from. */
export interface ScoreOptions {
  /** How each column is regressed on the others. Default: see its `lambda`. */
  nodewise?: NodewiseOptions;
  /** Scores from {@link nodewiseScores} for the same `x`, in place of `nodewise`. Default: none. */
  scores?: NodewiseScores;
}

export const scoreOptions = {
  nodewise: nodewiseOption,
  scores: {
    type: "object",
    description: "Scores from nodewiseScores for the same columns, in place of the nodewise fits.",
  },
} as const;

const FINGERPRINT_TOLERANCE = 1e-9;

/** a'Xb for fixed random a and b, in units of its standard deviation for standardised columns. */
function fingerprintOf({ x, n, p }: Design): number {
  const random = createRandom(0);
  return (
    dot(crossVector(x, random.fillNormal(new Float64Array(n))), random.fillNormal(new Float64Array(p))) /
    Math.sqrt(n * p)
  );
}

/**
 * Fits the nodewise lassos once, for use with many responses.
 *
 * @example
 * ```ts
 * const scores = nodewiseScores({ x });
 * const results = responses.map((y) => infer({ x, y }, debiasedLasso({ scores })));
 * ```
 */
export function nodewiseScores(
  data: { x: MatrixLike; names?: readonly string[]; caseWeights?: ArrayLike<number> },
  options?: NodewiseScoresOptions,
  run?: Pick<InferOptions, "seed" | "onProgress">,
): NodewiseScores {
  const settings = resolveOptions(
    { columns: coefficientOptions.columns, nodewise: nodewiseOption, ...designOptions },
    options,
  );
  return withWorkspace((): NodewiseScores => {
    const design = prepareUsableDesign(
      { ...data, caseWeights: data.caseWeights && toVector(data.caseWeights, "caseWeights") },
      settings,
    );
    requireTwoColumns(design);
    const columns = settings.columns ? distinctColumns(settings.columns, data, design, "columns") : usedColumns(design);
    return {
      ...fitNodes(design, columns, settings.nodewise ?? {}, createContext(run)),
      fingerprint: fingerprintOf(design),
    };
  });
}

/** The fits of the given columns, in their order: taken from `scores`, or made now. */
export function nodesFor(
  design: Design,
  columns: readonly number[],
  { nodewise = {}, scores }: ScoreOptions,
  context: Context,
): NodewiseFits {
  if (!scores) return fitNodes(design, columns, nodewise, context);
  refuseIf(isSet(nodewise), "nodewise", "has no effect beside `scores`. Give it to `nodewiseScores`");
  const fingerprint = fingerprintOf(design);
  if (
    !Array.isArray(scores.nodes) ||
    !(Math.abs(scores.fingerprint - fingerprint) <= FINGERPRINT_TOLERANCE * (1 + Math.abs(fingerprint)))
  ) {
    throw new InputError(
      "foreignScores",
      "`scores` were not made by `nodewiseScores` from this `x` with the same `intercept` and `standardize`.",
      "scores",
    );
  }
  const known = new Map(scores.nodes.map((node) => [node.column, node]));
  const nodes = columns.map((j) => {
    const node = known.get(j);
    if (node) return node;
    throw new InputError(
      "missingScore",
      `\`scores\` lack column ${quoteColumn(design, j)}. Add it to the \`columns\` of \`nodewiseScores\`.`,
      "scores",
    );
  });
  return { lambda: scores.lambda, search: scores.search, nodes };
}
