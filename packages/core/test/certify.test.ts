import { certify, createContext } from "@selinf/core";
import { intersect, lawTails, truncatedLimit, truncatedTails } from "@selinf/numerics";
import { expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";

/** Each of the two sides may move a figure by 1e-10. */
const PROMISED = 2e-10;

/** What `certify` finds of a region that is shown to it only as far as it asks. */
function explore(statistic, region, alpha = 0.05) {
  const { observed } = statistic;
  const reached = { [-1]: 0, 1: 0 };
  const asked = [];
  const known = () => intersect(region, [[observed - reached[-1], observed + reached[1]]]);
  certify(statistic, createContext({ alpha }), {
    extend(side, reach) {
      reached[side] = reach;
      asked.push([side, reach]);
    },
    known,
    unknown: (side) => [side < 0 ? [-Infinity, observed - reached[-1]] : [observed + reached[1], Infinity]],
  });
  return { found: known(), asked };
}

it("searches heavy tails until both log p-values are within 1e-10", () => {
  for (let df = 3; df <= 40; df++) {
    const law = { family: "t", df };
    const { found } = explore({ observed: 1.5, law }, [[-Infinity, Infinity]]);
    const [actual, whole] = [truncatedTails(law, found, 1.5), lawTails(law, 1.5)];
    expectClose([actual.logSf, actual.logCdf], [whole.logSf, whole.logCdf], { absolute: PROMISED }, `df ${df}`);
  }
});

it.each([-1, 1])("finds a far piece on side %d that moves a limit and no p-value", (side) => {
  const law = { family: "normal", mean: 0, sd: 1 };
  for (let width = 0.5; width < 2; width += 0.04) {
    const near = [-width, width];
    const region = side < 0 ? [[-Infinity, -10.01], near] : [near, [10.01, Infinity]];
    const { found } = explore({ observed: 0, law }, region);
    const limits = (set) => [0.025, 0.975].map((tail) => truncatedLimit(law, set, 0, tail));
    expectClose(limits(found), limits(region), { relative: PROMISED }, `width ${width}`);
  }
});

it.each([1e-6, 1, 1e6])(
  "looks ten standard deviations to each side, and no further if that settles it: sd %d",
  (sd) => {
    const { asked } = explore({ observed: 0, law: { family: "normal", mean: 0, sd } }, [[-Infinity, Infinity]]);
    expect(asked).toEqual([
      [-1, 10 * sd],
      [1, 10 * sd],
    ]);
  },
);
