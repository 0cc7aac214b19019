import { createRandom } from "@selinf/numerics";
import { crossValidate, firstMinimum, makeFolds, pastTheBest, summarizeFolds } from "@selinf/solvers";
import { describe, expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";

const CLOSE = { relative: 1e-13 };

describe("summarizeFolds", () => {
  it("gives equal folds the standard error of a mean, and the largest lambda within one of them", () => {
    // The best errors are 1, 2 and 3: their mean has the standard error 1/√3 = 0.577.
    const losses = [1, 2, 3].map((error) => [2.6, 2.55, error, 2.1].map((value) => 10 * value));
    const summary = summarizeFolds(losses, [10, 10, 10]);
    expectClose(summary.errors, [2.6, 2.55, 2, 2.1], CLOSE);
    expectClose(summary.standardErrors, [0, 0, Math.sqrt(1 / 3), 0], { absolute: 1e-14 });
    expect(summary).toMatchObject({ best: 2, oneStandardError: 1 });
  });

  it("weighs unequal folds by their sizes", () => {
    // Errors of 4 on one row and 8 on three have the mean 7 and the variance (9 + 3)/4.
    const { errors, standardErrors } = summarizeFolds([[4], [24]], [1, 3]);
    expectClose([errors[0], standardErrors[0]], [7, Math.sqrt(3)], CLOSE);
  });
});

describe("crossValidate", () => {
  const folds = makeFolds([0, 1, 1, 2, 2, 2], 6, createRandom(1));
  const CURVE = [9, 8, 7, 7.5, 6, 6.5, 6.5, 7, 1, 2];

  /** A search whose every held-out row has the loss of `CURVE`. */
  function search(options = {}) {
    const [prepared, stretches, shares] = [[], folds.map(() => []), []];
    const summary = crossValidate({
      folds,
      count: CURVE.length,
      progress: (share) => shares.push(share),
      prepare(fold, index) {
        prepared.push(index);
        return fold;
      },
      losses(part, index, from, to) {
        expect(part).toBe(folds[index]);
        stretches[index].push(`${from}-${to}`);
        return CURVE.slice(from, to).map((loss) => loss * part.heldOut.length);
      },
      ...options,
    });
    return { ...summary, prepared, stretches: stretches.map((list) => list.join(" ")), shares };
  }

  it.each([
    ["by default", undefined, "0-10", 8],
    ["with endless patience", pastTheBest(Infinity), "0-10", 8],
    ["1 past the best", pastTheBest(1), "0-2 2-3 3-4", 2],
    ["3 past the best", pastTheBest(3), "0-4 4-6 6-8", 4],
    ["at the end of the grid", pastTheBest(4), "0-5 5-9 9-10", 8],
    ["after a long first stretch", pastTheBest(1, 7), "0-7", 4],
  ])("resumes where it left off, and stops %s", (_, stop, stretches, best) => {
    const found = search({ stop });
    expect(found).toMatchObject({ best, stretches: [stretches, stretches, stretches], prepared: [0, 1, 2] });
    expectClose(found.errors, CURVE.slice(0, Number(stretches.split("-").at(-1))), CLOSE);
    expect(found.shares.every((share, i) => share < 1 && share > (found.shares[i - 1] ?? -1))).toBe(true);
  });

  it("prepares folds afresh for each stretch if together they are too large to keep", () => {
    const [kept, large] = [2e6, 3e6].map((partSize) => search({ stop: pastTheBest(3), partSize }));
    expect(kept.prepared).toEqual([0, 1, 2]);
    expect(large).toEqual({ ...kept, prepared: [0, 1, 2, 0, 1, 2, 0, 1, 2] });
  });

  it("divides by the given sizes", () => {
    const doubled = CURVE.map((loss) => 2 * loss);
    expectClose(search({ sizes: [1, 1, 1] }).errors, doubled, CLOSE);
  });
});

it.each([
  [[3, 1, 1, 2], {}, 1],
  [[1.2, 1.05, 1], { absolute: 0.1 }, 1],
  [[120, 105, 100], { absolute: 0.1 }, 2],
  [[120, 105, 100], { relative: 0.1 }, 1],
  [[-80, -95, -100], { relative: 0.1 }, 1],
  [[1.16, 1.08, 1], { absolute: 0.1 }, 1],
  [[Infinity, Infinity], {}, 0],
  [[0, -Infinity, -Infinity], { relative: 0.1 }, 1],
])("firstMinimum of %o within %o is at %d", (values, tolerance, position) => {
  expect(firstMinimum(values, tolerance)).toBe(position);
});
