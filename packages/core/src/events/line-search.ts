import { InputError } from "@selinf/numerics";
import { replayContext } from "../context.js";
import type { Conditioning, Selector, Slice } from "../contracts.js";
import { show } from "../show.js";
import { certifiedRegion } from "./certified-region.js";
import { checkTargetOptions, describeTarget, linesOf, type TargetDetails, type TargetOptions } from "./lines.js";
import { isPiecewise, pieceOf } from "./piecewise.js";
import { type ResponseData, withDenseDesign } from "./response.js";
import { ascending } from "./selected.js";

/** Equal for equal selections. A set or a map counts by its members, in any order. */
function keyOf(selection: unknown): string {
  return JSON.stringify(selection, (_, value: unknown) =>
    value instanceof Set || value instanceof Map ? Array.from(value as Iterable<unknown>, keyOf).sort() : value,
  );
}

/**
 * A conditioning on the selection alone, for any selector that has a `piece`: one made by `traced`, `piecewise` or
 * `chain`, or a built-in one. It walks each target's line piece by piece, and stops when the rest of the line provably
 * cannot move a p-value or a limit by more than 1e-10.
 *
 * @example
 * ```ts
 * selective(selector, lineSearch(selector, { target: leastSquaresTarget(), sigma: 1 }));
 * ```
 */
export function lineSearch<Data extends ResponseData, Selection>(
  selector: Selector<Data, Selection>,
  options: NoInfer<TargetOptions<Data, Selection>>,
): Conditioning<Data, Selection, TargetDetails> {
  const piece = pieceOf(selector);
  checkTargetOptions(options);
  return {
    event: options.event ?? "the selection",
    *slices(input, selection, context): Iterable<Slice<Data>> {
      const data = withDenseDesign(input);
      const lines = linesOf(data, selection, options);
      if (lines.length === 0) return;
      const observed = keyOf(piece(data, lines[0].direction, replayContext(context)).selection);
      if (isPiecewise(selector) && observed !== keyOf(selection)) {
        const message = `The selector ${show(selector.name)} chose differently on the same data. Draw random numbers from \`context.random\` only.`;
        throw new InputError("invalidPiece", message);
      }
      for (const [i, { slice, direction, movedBy }] of lines.entries()) {
        const found = certifiedRegion(slice, context, (offset) => {
          context.progress(i / lines.length);
          const answer = piece(movedBy(offset), direction, replayContext(context));
          return { same: keyOf(answer.selection) === observed, interval: answer.interval };
        });
        yield { ...slice, ...found };
      }
    },
    describe: (data) => describeTarget(data, options),
    heldFixed(selection): unknown {
      const { selected } = selection as { selected?: number[] };
      return selected && !isPiecewise(selector) ? ascending(selected) : selection;
    },
  };
}
