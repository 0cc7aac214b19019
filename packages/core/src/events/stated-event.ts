import type { Interval } from "@selinf/numerics";
import type { Conditioning } from "../contracts.js";
import { straightLine } from "./curves.js";
import { lineConditioning, type RegionFinder } from "./line-conditioning.js";
import { checkTargetOptions, type TargetDetails, type TargetOptions } from "./lines.js";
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
  return lineConditioning(
    options,
    (data) => data,
    (data, selection): RegionFinder<Data> => {
      const event = options.inequalities(data, selection);
      const along = (direction: Float64Array, observed: number): Interval[] =>
        regionAlong(event, straightLine(responseOf(data), direction, observed));
      return {
        region({ slice, direction }, report): { region: Interval[] } {
          report();
          return { region: along(direction, slice.observed) };
        },
        holdsAlong: (direction) => along(direction, 0),
      };
    },
  );
}
