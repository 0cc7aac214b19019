import type { Conditioning, Context, Description, RegressionData, Slice } from "@selinf/core";
import { underErrors } from "../error-model.js";
import { lineDirection, lineSd, lineSlice, targetLine } from "../lines.js";
import { joinPieces } from "../span.js";
import { describePath, EVENTS, type PathDetails } from "./describe.js";
import { knotTests, type PathEffect } from "./knot-tests.js";
import { checkConditioning, conditioningSettings, type PathConditioningOptions } from "./options.js";
import type { Projection } from "./projection.js";
import { PathRegions } from "./regions.js";
import { endedEarly, type PathSelection } from "./selector.js";

type Settings = Required<PathConditioningOptions>;

/** A coefficient of a model, tested given the first `count` steps. */
interface Test {
  readonly projection: Projection;
  readonly position: number;
  readonly count: number;
}

function testsOf({ path }: PathSelection, { mode }: Settings): Test[] {
  const { steps, states, kept } = path;
  if (mode === "final") {
    const { projection } = states[kept];
    return projection.columns.map((_, position) => ({ projection, position, count: steps.length }));
  }
  return steps.flatMap(({ sign }, l): Test[] => {
    const { projection } = states[l + 1];
    return sign === 0 ? [] : [{ projection, position: projection.columns.length - 1, count: l + 1 }];
  });
}

function slicesOf(
  data: RegressionData,
  selection: PathSelection,
  settings: Settings,
  context: Context,
): Slice<RegressionData>[] {
  const { design, response, path } = selection;
  const { mode, conditioning } = settings;
  const regions = new PathRegions(design, response, path);
  const event = { inactive: conditioning === "signsAndInactive", ended: mode === "final" && endedEarly(path) };
  return testsOf(selection, settings).map(({ projection, position, count }, i, all): Slice<RegressionData> => {
    const report = (): void => context.progress(i / all.length);
    report();
    const line = underErrors(selection, targetLine(projection.columns, projection, position, response.linear));
    const direction = line.tilted
      ? lineDirection(design, line)
      : { cross: projection.lineCross(position), size: line.size };
    const offsets =
      conditioning === "order" || conditioning === "model"
        ? joinPieces(regions.givenColumns(direction, count, conditioning === "order", report), lineSd(selection, line))
        : regions.givenSigns(direction, count, event).toSet();
    const slice = lineSlice(data, selection, line, offsets);
    return mode === "final"
      ? slice
      : { ...slice, extra: { step: count - 1, ...(!selection.robust && knotTests(selection, count - 1)) } };
  });
}

function heldFixed({ steps }: PathSelection, slice: Slice<RegressionData>, { conditioning }: Settings): unknown {
  const { step = steps.length - 1 }: PathEffect = slice.extra ?? {};
  const held = steps.slice(0, step + 1);
  if (conditioning === "model") return held.map(({ column }) => column).sort((a, b) => a - b);
  return held.map(({ column, sign, gain }) => [column, conditioning === "order" ? 0 : sign, gain]);
}

/**
 * The conditioning half of {@link forwardStepwise}, {@link leastAngle} and {@link lassoPath}.
 *
 * @example
 * ```ts
 * selective(leastAngleSelector({ steps: 5 }), pathConditioning({ mode: "final" }));
 * ```
 */
export function pathConditioning(
  options?: PathConditioningOptions,
): Conditioning<RegressionData, PathSelection, PathDetails> {
  const given = checkConditioning(options);
  const settingsOf = ({ path: { plan } }: PathSelection): Settings =>
    conditioningSettings(given, plan.kind, plan.stop !== undefined);
  return {
    event: given.conditioning ? EVENTS[given.conditioning] : "the steps taken",
    slices: (data, selection, context) => slicesOf(data, selection, settingsOf(selection), context),
    describe(data, selection, effects, { alpha }): Description<PathDetails> {
      const settings = settingsOf(selection);
      // An effect that a tie left without numbers still has its step.
      const extras =
        settings.mode === "final" ? [] : testsOf(selection, settings).map(({ count }) => ({ step: count - 1 }));
      return { ...describePath(data, selection, effects, settings, alpha), extras };
    },
    heldFixed: (selection, slice) => heldFixed(selection, slice, settingsOf(selection)),
  };
}
