import {
  type Context,
  checkData,
  type DataShape,
  type DataShapes,
  InputError,
  type Method,
  type Result,
} from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import { type Design, usedCount } from "@selinf/solvers";

/** A result, less what every method of this package fills in alike. It must hold no workspace memory. */
export type Analysis<Details, Extra> = Omit<Result<Details, Extra>, "method" | "alpha" | "alternative">;

export const FULL_MODEL =
  "Each coefficient of the linear model with all the columns, whether or not the lasso chose it.";
export const SPARSE_MODEL = "a linear model with few nonzero coefficients";
export const EQUAL_VARIANCE = "independent errors of equal variance";

export function methodOf<Shape extends DataShape, Details, Extra>(
  name: string,
  shape: Shape,
  analyse: (data: DataShapes[Shape], context: Context) => Analysis<Details, Extra>,
): Method<DataShapes[Shape], Details, Extra> {
  return {
    name,
    run: (data: DataShapes[Shape], context: Context): Result<Details, Extra> => ({
      method: name,
      alpha: context.alpha,
      alternative: context.alternative,
      ...withWorkspace(() => analyse(checkData(data as never, shape, []), context)),
    }),
  };
}

export function requireTwoColumns(design: Design): void {
  if (usedCount(design) < 2)
    throw new InputError(
      "tooFewColumns",
      "`x` has one column that varies, and this method needs at least two. Use ordinary least squares.",
      "x",
    );
}
