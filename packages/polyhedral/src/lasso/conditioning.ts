import type { Conditioning, Context, Interval, RegressionData, Slice } from "@selinf/core";
import { type Cholesky, withWorkspace } from "@selinf/numerics";
import {
  factorColumns,
  penaltiesAt,
  requireUnique,
  scatter,
  usedColumns,
  usedCount,
  withShiftedResponse,
} from "@selinf/solvers";
import { underErrors } from "../error-model.js";
import { type Direction, lineDirection, lineSd, lineSlice, lineVector, type TargetLine, targetLine } from "../lines.js";
import { joinPieces } from "../span.js";
import { describeLasso, EVENTS, type LassoDetails } from "./describe.js";
import { ModelRegions } from "./model-regions.js";
import {
  conditioningSettings,
  type LassoConditioningOptions,
  type ConditioningSettings as Settings,
} from "./options.js";
import { activePieces, fitWithout, partialSignsSpan, signsSpan, variableRegion } from "./regions.js";
import type { LassoSelection } from "./selector.js";
import { pressure, type WalkStart, walkStart } from "./walk.js";
import { isWideTarget, requireWideOptions, wideSlice } from "./wide-target.js";
import { windowedRegion } from "./windowed-region.js";
import { WinnerRegions } from "./winner-regions.js";

/** Up to this many columns, cross-validation is followed along the whole line; beyond, only as far as matters. */
const MAX_COMPLETE_COLUMNS = 20;

function fullFactor({ design, noise }: LassoSelection, columns: number[]): Cholesky {
  return (
    noise.fullModel?.factor ??
    factorColumns(design, columns, design.gram.block(columns, columns), 'the `target` "full" is not identifiable')
  );
}

function linesOf(selection: LassoSelection, start: WalkStart, { target }: Settings): TargetLine[] {
  const { design, selected, response, ridge } = selection;
  if (target === "full") {
    const columns = usedColumns(design);
    const factor = fullFactor(selection, columns);
    return selected.map((j) => targetLine(columns, factor, columns.indexOf(j), response.linear));
  }
  const factor =
    ridge === 0
      ? start.factor
      : factorColumns(
          design,
          selected,
          design.gram.block(selected, selected),
          "their coefficients cannot be told apart",
        );
  return selected.map((_, position) => targetLine(selected, factor, position, response.linear));
}

/** The region of each line with lambda held fixed. */
function fixedRegions(
  selection: LassoSelection,
  start: WalkStart,
  { conditioning, target }: Settings,
): (line: TargetLine) => Interval[] {
  const { design, response, ridge } = selection;
  if (conditioning === "variable") {
    return (line) =>
      line.tilted
        ? joinPieces(activePieces(start, lineDirection(design, line), line.column), lineSd(selection, line))
        : variableRegion(start, fitWithout(start, response.linear, line.column), line);
  }
  const directionOf = (line: TargetLine): Direction | undefined => {
    if (line.tilted) return lineDirection(design, line);
    if (target === "full") return { cross: scatter([line.column], [line.size ** 2], design.p), size: line.size };
    return ridge > 0 ? lineDirection(design, line) : undefined;
  };
  if (conditioning === "model") {
    const regions = new ModelRegions(design, start);
    return (line) => regions.along(line, directionOf(line));
  }
  return (line): Interval[] => {
    const direction = directionOf(line);
    return (direction ? signsSpan(start, direction) : partialSignsSpan(start, line)).toSet();
  };
}

function slicesOf(
  data: RegressionData,
  selection: LassoSelection,
  settings: Settings,
  context: Context,
): Slice<RegressionData>[] {
  const { design, response, ridge, allowedSigns, fit, search } = selection;
  const penalties = penaltiesAt(selection.lambda, selection.weights);
  requireUnique(
    design,
    fit.active,
    allowedSigns ? fit.correlations.map((value, j) => pressure(selection, j, value)) : fit.correlations,
    penalties,
  );
  const start = walkStart({ gram: design.gram, linear: response.linear, ridge, allowedSigns }, penalties, fit);
  if (isWideTarget(selection, settings)) {
    requireWideOptions(selection, settings);
    return fit.active.map((j) => wideSlice(data, selection, start, j));
  }
  const lines = linesOf(selection, start, settings).map((line) => underErrors(selection, line));
  if (lines.length === 0 || settings.conditioning === "noisyData")
    return lines.map((line) => lineSlice(data, selection, line, []));
  const regionOf = fixedRegions(selection, start, settings);
  const winner = search && new WinnerRegions(selection, search);
  return lines.map((line, i): Slice<RegressionData> => {
    const report = (): void => context.progress(i / lines.length);
    report();
    const fixed = regionOf(line);
    if (!winner) return lineSlice(data, selection, line, fixed);
    const sd = lineSd(selection, line);
    const vector = lineVector(design, line);
    const refine = (part: Interval[]): Interval[] => winner.within(part, vector, sd, report);
    if (usedCount(design) <= MAX_COMPLETE_COLUMNS) return lineSlice(data, selection, line, refine(fixed));
    const dataAt = (offset: number): RegressionData =>
      withShiftedResponse(
        data,
        design,
        vector.map((entry) => offset * entry),
      );
    const { offsets, window } = windowedRegion(fixed, refine, { estimate: line.estimate, sd, dataAt }, context);
    return lineSlice(data, selection, line, offsets, window);
  });
}

export function conditioningOf(settings: Settings): Conditioning<RegressionData, LassoSelection, LassoDetails> {
  const { conditioning } = settings;
  return {
    event: EVENTS[conditioning],
    slices: (data, selection, context) => withWorkspace(() => slicesOf(data, selection, settings, context)),
    describe: (data, selection, effects) => describeLasso(data, selection, effects, settings),
    heldFixed: ({ selected, fit, search }, { index }) => ({
      winner: search?.best,
      selected: conditioning === "variable" ? selected.includes(index) : selected,
      signs: conditioning === "signs" ? fit.signs : undefined,
    }),
  };
}

/**
 * The conditioning half of {@link lasso}. After cross-validation it conditions on the winning lambda as well.
 *
 * @example
 * ```ts
 * selective(lassoSelector({ lambda: 9 }), lassoConditioning({ conditioning: "variable" }));
 * ```
 */
export function lassoConditioning(
  options?: LassoConditioningOptions,
): Conditioning<RegressionData, LassoSelection, LassoDetails> {
  return conditioningOf(conditioningSettings(options));
}
