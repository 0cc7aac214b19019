import {
  type Context,
  checkData,
  type DataShape,
  type DataShapes,
  type Findings,
  InputError,
  type Method,
  methodOf,
  type Warning,
} from "@selinf/core";
import { withWorkspace } from "@selinf/numerics";
import { type Design, usedCount } from "@selinf/solvers";

export const FULL_MODEL =
  "Each coefficient of the linear model with all the columns, whether or not the lasso chose it.";
export const SPARSE_MODEL = "a linear model with few nonzero coefficients";
export const EQUAL_VARIANCE = "independent errors of equal variance";

/** A method that checks its data against `shape`, and analyses them in a workspace. Its findings must hold none of that memory. */
export function methodOn<Shape extends DataShape, Details, Extra>(
  name: string,
  shape: Shape,
  analyse: (data: DataShapes[Shape], context: Context) => Findings<Details, Extra>,
  warnings?: readonly Warning[],
): Method<DataShapes[Shape], Details, Extra> {
  return methodOf(
    name,
    (data, context) => withWorkspace(() => analyse(checkData(data as never, shape, []), context)),
    warnings,
  );
}

export function requireTwoColumns(design: Design): void {
  if (usedCount(design) < 2)
    throw new InputError(
      "tooFewColumns",
      "`x` has one column that varies, and this method needs at least two. Use ordinary least squares.",
      "x",
    );
}
