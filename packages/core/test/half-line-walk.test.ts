import { expect, it } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { HalfLineWalk } from "../src/events/half-line-walk.js";

/** Walks pieces with these edges, of which the first and every second one has the observed selection. */
function walkAlong(edges, unit, shortfall = 0) {
  const ends = [0, ...edges, Infinity];
  let probes = 0;
  const probe = (at) => {
    probes++;
    const piece = ends.findLastIndex((end) => end <= at);
    return { same: piece % 2 === 0, interval: [ends[piece] + shortfall - at, ends[piece + 1] - at] };
  };
  const walk = new HalfLineWalk(probe, unit, 0);
  while (walk.frontier < Infinity) walk.advance();
  return { kept: walk.kept.toSorted((a, b) => a[0] - b[0]), probes };
}

it.each([1e-6, 1, 1e6])("finds pieces of 1e-11 standard deviations that a step jumps over: sd %d", (unit) => {
  const edges = [0, 1, 2, 3, 4, 5].map((k) => (1 + k * 1e-11) * unit);
  const expected = [[0, edges[0]], edges.slice(1, 3), edges.slice(3, 5), [edges[5], Infinity]];
  expectClose(walkAlong(edges, unit).kept, expected, { absolute: 1e-14 * unit });
});

it("joins two pieces whose common edge was rounded differently, with no look between them", () => {
  const { kept, probes } = walkAlong([1, 2], 1, 1e-14);
  expectClose(kept.flat(), [0, 1, 2, Infinity], { absolute: 1e-15 });
  expect(probes).toBe(3);
});
