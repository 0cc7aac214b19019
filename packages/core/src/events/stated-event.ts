import type { Conditioning, Slice } from "../contracts.js";
import { straightLine } from "./curves.js";
import { checkTargetOptions, describeTarget, linesOf, type TargetDetails, type TargetOptions } from "./lines.js";
import { regionAlong, type SelectionEvent } from "./region-along.js";
import { type ResponseData, responseOf } from "./response.js";

/** The options of `statedEvent`. */
export interface StatedEventOptions<Data, Selection> extends TargetOptions<Data, Selection> {
  /** The responses that give this selection. */
  inequalities(data: Data, selection: Selection): SelectionEvent;
}

/**
 * A conditioning from the selection event itself, written as linear or quadratic inequalities in the response.
 *
 * @example
 * ```ts
 * // The winner beat every other estimate.
 * statedEvent<EstimatesData, number[]>({
 *   target: meanTarget(),
 *   inequalities: (_, [winner]) => ({ linear: (v) => v.map((value) => v[winner] - value) }),
 * });
 * ```
 */
export function statedEvent<Data extends ResponseData, Selection>(
  options: StatedEventOptions<Data, Selection>,
): Conditioning<Data, Selection, TargetDetails> {
  checkTargetOptions(options, {
    inequalities: { type: "function", required: true, description: "It states the event." },
  });
  return {
    event: options.event ?? "the selection",
    *slices(data, selection, context): Iterable<Slice<Data>> {
      const lines = linesOf(data, selection, options);
      if (lines.length === 0) return;
      const event = options.inequalities(data, selection);
      for (const [i, { slice, direction }] of lines.entries()) {
        context.progress(i / lines.length);
        yield { ...slice, region: regionAlong(event, straightLine(responseOf(data), direction, slice.observed)) };
      }
    },
    describe: (data) => describeTarget(data, options),
  };
}
