import { fCurve, infer, leastSquaresTarget, regionAlong, selective, statedEvent, straightLine } from "@selinf/core";
import { contains, createRandom } from "@selinf/numerics";
import { checkRegion } from "@selinf/testkit";
import { describe, expect, it } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { problem } from "./support.js";

const vector = (...values) => Float64Array.from(values);

describe("regionAlong", () => {
  const line = straightLine(vector(2, 1), vector(1, 0), 2);

  it("solves linear rows, quadratic rows and their unions", () => {
    expect(regionAlong({ linear: (v) => [v[0] - v[1], -v[0]], constant: [0, 5] }, line)).toEqual([[1, 5]]);
    const outside = { quadratic: (u, v) => [u[0] * v[0] - u[1] * v[1]] };
    expect(regionAlong(outside, line)).toEqual([
      [-Infinity, -1],
      [1, Infinity],
    ]);
    const either = {
      anyOf: [
        { linear: (v) => [v[0]], constant: -1.5 },
        { linear: (v) => [-v[0]], constant: -4 },
      ],
    };
    expect(regionAlong([outside, either], line)).toEqual([
      [-Infinity, -4],
      [1.5, Infinity],
    ]);
  });

  it("lets a row with no slope empty the region, and invents no edge from rounding", () => {
    expect(regionAlong({ linear: (v) => [-v[1]] }, line)).toEqual([]);
    const flat = straightLine(vector(1, 1, 1), vector(0.1, 0.2, -0.3), 0);
    expect(regionAlong({ linear: (v) => [v[0] + v[1] + v[2]] }, flat)).toEqual([[-Infinity, Infinity]]);
  });

  it("agrees with brute force along the F curve", () => {
    const random = createRandom(2);
    let unions = 0;
    for (let trial = 0; trial < 300; trial++) {
      const draw = (length) => random.fillNormal(new Float64Array(length));
      const y = draw(3);
      const weights = [draw(3), draw(3), draw(3)];
      const form = (u, v) =>
        weights[0].reduce((sum, w, i) => sum + 3 * w * u[i] * v[i], 0) +
        4 * weights[1][0] * (u[0] * v[1] + u[1] * v[0]);
      const linear = (v) => weights[2].reduce((sum, w, i) => sum + w * v[i], 0);
      const constant = 0.3 - form(y, y) - linear(y);
      const event = { quadratic: (u, v) => [form(u, v)], linear: (v) => [linear(v)], constant };
      const region = regionAlong(event, fCurve(y, vector(y[0], 0, 0), vector(0, y[1], 0), 2, 5));
      unions += Number(region.length > 1);
      for (let angle = 0.01; angle < Math.PI / 2; angle += 0.02) {
        const radius = Math.hypot(y[0], y[1]);
        const moved = [Math.sign(y[0]) * radius * Math.sin(angle), Math.sign(y[1]) * radius * Math.cos(angle), y[2]];
        expect(contains(region, 2.5 * Math.tan(angle) ** 2)).toBe(form(moved, moved) + linear(moved) + constant >= 0);
      }
    }
    expect(unions).toBeGreaterThan(3);
  });

  it("refuses malformed inequalities", () => {
    expectInputError(() => regionAlong({}, line), /`linear` or a `quadratic`/);
    expectInputError(() => regionAlong({ linear: () => [1, 2], constant: [1] }, line), /different numbers of rows/);
    expectInputError(() => regionAlong({ linear: () => [Number.NaN] }, line), /Row 0 .* is NaN/);
  });
});

describe("statedEvent", () => {
  const data = problem(3, 20, 4);
  const scores = (v) => [0, 1, 2, 3].map((j) => data.x.reduce((sum, row, i) => sum + row[j] * v[i], 0));
  const largest = {
    name: "largest",
    select: ({ y }) => [
      scores(y)
        .map(Math.abs)
        .reduce((best, s, j, all) => (s > all[best] ? j : best), 0),
    ],
  };
  const conditioning = (sign) =>
    statedEvent({
      target: leastSquaresTarget(),
      sigma: 1,
      inequalities: (_, [best]) => ({
        quadratic: (u, v) =>
          scores(u).map((score, j) => sign * (scores(u)[best] * scores(v)[best] - score * scores(v)[j])),
      }),
    });

  it("gives a true region and the ordinary estimate", () => {
    const method = selective(largest, conditioning(1));
    expect(checkRegion(method, data).edges).toBeGreaterThan(0);
    const [{ index, estimate }] = infer(data, method).effects;
    const centred = data.x.map((row) => row[index] - data.x.reduce((sum, other) => sum + other[index], 0) / 20);
    expectClose(estimate, centred.reduce((sum, value, i) => sum + value * data.y[i], 0) / Math.hypot(...centred) ** 2, {
      relative: 1e-12,
    });
  });

  it("refuses an event that the data do not satisfy", () => {
    expectInputError(() => infer(data, selective(largest, conditioning(-1))), /outside its own region/);
  });
});
