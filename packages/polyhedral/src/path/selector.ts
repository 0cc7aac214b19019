import { type Context, matrixSize, type Piece, type RegressionData, resolveColumns, type Selector } from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import { checkModelData, type Design, estimateNoise, prepareResponse, prepareUsableDesign } from "@selinf/solvers";
import { LINEAR_FIELDS, robustnessOf } from "../error-model.js";
import { type GaussianSelection, givenDirection } from "../lines.js";
import { followPath, type Path, type PathPlan, type PathStep } from "./follow.js";
import { type PathSettings, type StepwiseSelectorOptions, selectorSettings } from "./options.js";
import { PathRegions } from "./regions.js";
import type { PathKind } from "./state.js";

/** What a path chose; `selected` is the final model, in order of entry. */
export interface PathSelection extends GaussianSelection {
  /** Every step that was run, those that a size penalty dropped included. */
  readonly steps: PathStep[];
  /** @internal */
  readonly path: Path;
}

/** Forward stepwise is blind to a column's length; the other paths take the longer of two twins first. */
function prepare(kind: PathKind, data: RegressionData, settings: PathSettings): { design: Design; forced: number[] } {
  const p = matrixSize(data.x).columns;
  const forced = settings.force ? resolveColumns(settings.force, data, p, "force") : [];
  const weights = kind === "forwardStepwise" ? undefined : new Float64Array(p).fill(1);
  return { design: prepareUsableDesign(data, settings, { keep: forced, twins: true, weights }), forced };
}

function planOf(kind: PathKind, forced: number[], { n, p }: Design, settings: PathSettings, sigma: number): PathPlan {
  const { sizePenalty, steps, maxSteps = p, stopAfter } = settings;
  if (sizePenalty === undefined) return { kind, forced, steps };
  const penalty = sizePenalty === "aic" ? 2 : sizePenalty === "bic" ? Math.log(n) : sizePenalty;
  return { kind, forced, steps: maxSteps, stop: { threshold: sigma * Math.sqrt(penalty / n), rises: stopAfter } };
}

/** Whether a lasso path ran out of steps to take, which it might not have for another response. */
export function endedEarly({ plan, steps }: Path): boolean {
  return plan.kind === "lassoPath" && steps.length < plan.steps;
}

function select(kind: PathKind, data: RegressionData, settings: PathSettings, context: Context): PathSelection {
  const { design, forced } = prepare(kind, data, settings);
  const response = prepareResponse(design, data);
  const noise = estimateNoise(design, response, settings.sigma, settings.sizePenalty === undefined ? "fullT" : "full");
  const path = followPath(design, response, planOf(kind, forced, design, settings, noise.sigma), context.progress);
  const robust = robustnessOf(data, design, settings, forced);
  return {
    selected: [...path.states[path.kept].projection.columns],
    design,
    response,
    noise,
    robust,
    steps: path.steps,
    path,
  };
}

function piece(kind: PathKind, data: RegressionData, direction: Float64Array, settings: PathSettings): Piece<number[]> {
  const { design, forced } = prepare(kind, data, settings);
  const response = prepareResponse(design, data);
  const path = followPath(design, response, planOf(kind, forced, design, settings, Number(settings.sigma)));
  const regions = new PathRegions(design, response, path);
  const span = regions.givenSigns(givenDirection(design, direction), path.steps.length, { ended: endedEarly(path) });
  return {
    selection: path.states[path.kept].projection.columns.toSorted((a, b) => a - b),
    interval: span.aroundZero(),
  };
}

export function pathSelector(
  kind: PathKind,
  options?: StepwiseSelectorOptions,
): Selector<RegressionData, PathSelection> {
  const settings = selectorSettings(kind, options);
  const searchable = settings.sizePenalty === undefined || typeof settings.sigma === "number";
  return {
    name: kind,
    select: (data: RegressionData, context: Context): PathSelection =>
      select(kind, checkModelData(data, "regression", LINEAR_FIELDS), settings, context),
    ...(searchable && {
      piece: (data: RegressionData, direction: Float64Array): Piece =>
        withWorkspace(() => piece(kind, checkModelData(data, "regression"), direction, settings)),
    }),
  };
}
