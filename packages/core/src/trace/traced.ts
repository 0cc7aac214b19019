import type { Context, Piece, Selector } from "../contracts.js";
import type { DesignMatrix } from "../data/design-matrix.js";
import type { RegressionData } from "../data/shapes.js";
import { piecewise, tracedSelectors } from "../events/piecewise.js";
import { type ResponseData, responseOf, withDenseDesign, withResponse } from "../events/response.js";
import { Tape, untraceable } from "./tape.js";
import { TracedValue } from "./traced-value.js";
import { TracedVector } from "./traced-vector.js";

/** The data as a traced rule sees them: `x` as a {@link DesignMatrix}, and no plain copy of the response. */
export type TracedData<Data> = {
  readonly [Key in keyof Data]: Key extends "y" | "estimates" | "values"
    ? TracedVector
    : Key extends "x"
      ? DesignMatrix
      : Data[Key];
};

/** `y[3]` would be undefined, and every comparison with it false; a last link in the prototype chain makes it an error. */
function refuseIndexing(): void {
  if (Object.getPrototypeOf(TracedValue.prototype) !== Object.prototype) return;
  const get = (target: object, key: string | symbol, receiver: unknown): unknown => {
    if (typeof key === "string" && /^\d+$/.test(key))
      throw untraceable(`A traced vector has no [${key}]. Use at(${key}).`);
    return Reflect.get(target, key, receiver);
  };
  Object.setPrototypeOf(TracedValue.prototype, new Proxy({}, { get }));
}

/**
 * A selector from a rule that is written once, on a traced response. Each comparison that the rule makes is recorded,
 * which tells `lineSearch` how far the selection holds. Inference is conditional on whatever the rule returns, so
 * return as little as the target needs, in a fixed order.
 *
 * @example
 * ```ts
 * const screen = traced("screening", (y, { x }) => y.cross(x, { standardize: true }).abs().top(3));
 * const method = selective(screen, lineSearch(screen, { target: leastSquaresTarget(), sigma: 1 }));
 * ```
 */
export function traced<Data extends ResponseData = RegressionData, Selection = number[]>(
  name: string,
  rule: (response: TracedVector, data: TracedData<Data>, context: Context) => Selection,
): Selector<Data, Selection> {
  refuseIndexing();
  const selector = piecewise(name, (data: Data, direction, context): Piece<Selection> => {
    const tape = new Tape();
    // Copies, since fits remember a vector by its identity and a caller may reuse its own.
    const response = new TracedVector({ tape, terms: [responseOf(data).slice(), direction.slice()], absolute: false });
    const selection = rule(response, withResponse(withDenseDesign(data), response) as TracedData<Data>, context);
    // Throws if the selection holds a traced value.
    JSON.stringify(selection);
    return { selection, interval: tape.interval };
  });
  tracedSelectors.add(selector);
  return selector;
}
