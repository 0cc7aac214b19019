import {
  type CarvedEffect,
  type Conditioning,
  type Context,
  type Description,
  type Effect,
  givenOptions,
  InputError,
  matrixSize,
  type Piece,
  type RegressionData,
  resolveOptions,
  type SelectiveMethod,
  type Selector,
  type Slice,
  selective,
} from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import {
  checkModelData,
  estimateNoise,
  factorColumns,
  prepareResponse,
  prepareUsableDesign,
  usedCount,
} from "@selinf/solvers";
import { carvedIfAsked } from "../carve-linear.js";
import { describeErrors, type ErrorDetails, LINEAR_FIELDS, robustnessOf, underErrors } from "../error-model.js";
import {
  type GaussianSelection,
  givenDirection,
  lineDirection,
  lineSlice,
  PARTIAL_TARGET,
  targetLine,
} from "../lines.js";
import {
  conditioningSchema,
  type MarginalScreeningOptions,
  type ScreeningConditioningOptions,
  type ScreeningSelectorOptions,
  screeningSchema,
  selectorSchema,
} from "./options.js";
import { modelRegion, type Screened, screen, signsSpan } from "./screen.js";

/** What marginal screening chose; `selected` is ascending. */
export interface ScreeningSelection extends GaussianSelection {
  /** The sign of each kept column's correlation with the response. */
  readonly signs: number[];
}

/** The `details` of a marginal screening result. */
export interface ScreeningDetails extends ErrorDetails {
  /** The kept columns, ascending. */
  selected: number[];
  /** The sign of each one's correlation with the response, which need not be that of its coefficient. */
  signs: number[];
}

/** The selecting half of {@link marginalScreening}. It can be a link of `chain`, where it may keep more columns than rows. */
export function marginalScreeningSelector(
  options?: ScreeningSelectorOptions,
): Selector<RegressionData, ScreeningSelection> {
  const settings = resolveOptions(selectorSchema, options);
  const run = (data: RegressionData): Screened => {
    const weights = new Float64Array(matrixSize(data.x).columns).fill(1);
    const design = prepareUsableDesign(data, settings, { twins: true, weights });
    return screen(design, prepareResponse(design, data), settings.steps);
  };
  return {
    name: "marginalScreening",
    select(input: RegressionData): ScreeningSelection {
      const data = checkModelData(input, "regression", LINEAR_FIELDS);
      const screened = run(data);
      const { design, response } = screened;
      return {
        ...screened,
        noise: estimateNoise(design, response, settings.sigma),
        robust: robustnessOf(data, design, settings, []),
      };
    },
    piece: (data: RegressionData, direction: Float64Array): Piece =>
      withWorkspace((): Piece => {
        const screened = run(checkModelData(data, "regression"));
        const span = signsSpan(screened, givenDirection(screened.design, direction));
        return { selection: screened.selected, interval: span.aroundZero() };
      }),
  };
}

function slicesOf(
  data: RegressionData,
  selection: ScreeningSelection,
  givenSigns: boolean,
  context: Context,
): Slice<RegressionData>[] {
  const { design, response, selected } = selection;
  if (selected.length > design.gram.maxRank) {
    const message = `\`steps\` is ${selected.length}, but ${design.n} rows identify at most ${design.gram.maxRank} coefficients. Keep fewer columns.`;
    throw new InputError("targetNotIdentifiable", message, "steps");
  }
  const factor = factorColumns(
    design,
    selected,
    design.gram.block(selected, selected),
    "their coefficients cannot be told apart",
  );
  return selected.map((_, position): Slice<RegressionData> => {
    context.progress(position / selected.length);
    const line = underErrors(selection, targetLine(selected, factor, position, response.linear));
    const direction = lineDirection(design, line);
    return lineSlice(
      data,
      selection,
      line,
      givenSigns ? signsSpan(selection, direction).toSet() : modelRegion(selection, direction),
    );
  });
}

function describe(
  data: RegressionData,
  selection: ScreeningSelection,
  effects: Effect[],
): Description<ScreeningDetails> {
  const { design, selected, signs } = selection;
  const { guarantee, warnings, details, summary } = describeErrors(data, selection, effects, { steers: false });
  return {
    target: PARTIAL_TARGET,
    guarantee,
    warnings,
    summary: [`${selected.length} of ${usedCount(design)} variables selected; ${summary}`],
    details: { selected, signs, ...details },
  };
}

/** The conditioning half of {@link marginalScreening}. */
export function marginalScreeningConditioning(
  options?: ScreeningConditioningOptions,
): Conditioning<RegressionData, ScreeningSelection, ScreeningDetails> {
  const givenSigns = resolveOptions(conditioningSchema, options).conditioning === "signs";
  return {
    event: givenSigns ? "the selected variables and the signs of their correlations" : "the selected variables",
    slices: (data, selection, context) => slicesOf(data, selection, givenSigns, context),
    describe,
    heldFixed: ({ selected, signs }) => (givenSigns ? { selected, signs } : selected),
  };
}

/**
 * P-values and intervals in the model of the columns most correlated with the response (Lee and Taylor 2014). They are
 * exact with a known `sigma` or `"fullT"`.
 *
 * @example
 * ```ts
 * infer({ x, y, names }, marginalScreening({ steps: 5 }));
 * ```
 */
export function marginalScreening(
  options?: MarginalScreeningOptions,
): SelectiveMethod<RegressionData, ScreeningSelection, ScreeningDetails, Partial<CarvedEffect>> {
  const given: MarginalScreeningOptions = givenOptions(screeningSchema, options);
  return carvedIfAsked(given, ({ conditioning, ...selecting }) =>
    selective(marginalScreeningSelector(selecting), marginalScreeningConditioning({ conditioning }), {
      workspace: true,
    }),
  );
}
