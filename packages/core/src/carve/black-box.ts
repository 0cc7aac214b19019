import type { Conditioning, Slice } from "../contracts.js";
import { contrastLines } from "../events/lines.js";
import type { ResponseData } from "../events/response.js";
import type { Target } from "../events/targets.js";
import { readingAs } from "../mistakes/misfit-target.js";

/**
 * Conditions on the whole noisy copy, so that it does not matter what the selector did with it: each region is one
 * point. This is data fission (Leiner et al. 2023).
 */
export function blackBox<Data extends ResponseData, Selection>(
  target: Target<Data, Selection>,
  sigma: number,
): Conditioning<Data, Selection> {
  return readingAs<Conditioning<Data, Selection>>(target, {
    event: "all that the selector saw",
    slices: (data, selection) =>
      contrastLines(data, selection, target, sigma).map(
        ({ slice }): Slice<Data> => ({ ...slice, region: [[slice.observed, slice.observed]] }),
      ),
    contrasts: (data, selection) => Array.from(target.contrasts(data, selection), ({ weights }) => weights),
    describe: (data) => ({
      target: target.description,
      guarantee: {
        accuracy: "exact",
        assumptions: "estimates" in data ? ["normal estimates with known covariance"] : [],
      },
    }),
  });
}
