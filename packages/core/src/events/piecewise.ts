import { InputError } from "@selinf/numerics";
import type { Context, Piece, Selector } from "../contracts.js";
import { checkAnyData } from "../data/check-data.js";
import { show } from "../show.js";
import { type ResponseData, responseOf, withDenseDesign } from "./response.js";

/** Selectors whose selection is exactly that of their pieces. */
const madeOfPieces: WeakSet<object> = /* @__PURE__ */ new WeakSet();

export function isPiecewise(selector: object): boolean {
  return madeOfPieces.has(selector);
}

/** Selectors whose intervals come from their comparisons, and so repeat exactly. */
export const tracedSelectors: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/** A selector's `piece`, with its answer checked. */
export function pieceOf<Data>(selector: Selector<Data, unknown>): NonNullable<Selector<Data, unknown>["piece"]> {
  const { piece } = selector ?? {};
  if (typeof piece !== "function") {
    throw new InputError(
      "notSearchable",
      `The selector ${show(selector?.name)} cannot say how far its choice holds along a line. Make it with \`traced\` or \`piecewise\`; a built-in one needs fixed tuning values, such as a given \`lambda\`.`,
    );
  }
  return (data, direction, context): Piece => {
    const answer = piece.call(selector, data, direction, context);
    if (answer?.selection !== undefined && answer.interval?.length === 2) return answer;
    throw new InputError(
      "invalidPiece",
      `The selector ${show(selector.name)} must return { selection, interval: [lower, upper] }.`,
    );
  };
}

/**
 * A selector from one function, which returns its selection at the data and the offsets t, around 0, for which the
 * response + t × direction gives the same one. To select alone, it is called with a direction of zeros.
 *
 * @example
 * ```ts
 * const positive = piecewise("positive", ({ estimates: [z] }: EstimatesData, [d]) => ({
 *   selection: z > 0 ? [0] : [],
 *   interval: d === 0 ? [-Infinity, Infinity] : z / d > 0 ? [-z / d, Infinity] : [-Infinity, -z / d],
 * }));
 * ```
 */
export function piecewise<Data extends ResponseData, Selection>(
  name: string,
  piece: (data: Data, direction: Float64Array, context: Context) => Piece<Selection>,
): Selector<Data, Selection> {
  const selector: Selector<Data, Selection> = {
    name,
    piece,
    select(input, context): Selection {
      const data = withDenseDesign(checkAnyData<Data>(input as never));
      return pieceOf(selector)(data, new Float64Array(responseOf(data).length), context).selection as Selection;
    },
  };
  madeOfPieces.add(selector);
  return selector;
}
