import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { figureKinds, plotResult } from "../src/index.js";
import { effect, gallery, result } from "./results.js";

const { document } = parseHTML("<html></html>");
const draw = (value, options = {}) => plotResult(value, { ...options, document });
const all = (svg, selector) => [...svg.querySelectorAll(selector)];
const attribute = (element, name) => Number(element.getAttribute(name));

test.each(Object.entries(gallery()))(
  "%s is one SVG element, without NaN, and leaves the result alone",
  (_, [value, options]) => {
    const before = structuredClone(value);
    const svg = draw(value, options);
    expect(svg.localName).toBe("svg");
    expect(svg.getAttribute("aria-label")).toMatch(/^\w+: /);
    expect(svg.outerHTML).not.toMatch(/NaN|undefined|Infinity|⚠/);
    expect(value).toEqual(before);
  },
);

test("the fitting figure comes first", () => {
  const { intervals, series, none } = gallery();
  expect(figureKinds(intervals[0])).toEqual(["intervals", "shrinkage", "pValues", "truncation"]);
  expect(figureKinds({ ...series[0], effects: [{ name: "a", index: 0, pValue: 0.1 }] })).toEqual(["series", "pValues"]);
  expect(figureKinds(result({ effects: [{ name: "a", index: 0, estimate: 2, adjustedEstimate: 1 }] }))).toEqual([
    "shrinkage",
  ]);
  expect(figureKinds(none[0])).toEqual([]);
  expect(draw(none[0], { kind: "intervals" }).textContent).toContain("nothing was selected");
});

test("an enormous interval gets an arrow and its end in writing, and the others keep their length", () => {
  const withEnd = (upper) => draw(result({ effects: [effect("a", 3), effect("b", 4, { interval: [1, upper] })] }));
  const firstLength = (svg) => {
    const [line] = all(svg, 'g[stroke-width="2.5"] line');
    return attribute(line, "x2") - attribute(line, "x1");
  };
  expect(all(withEnd(5), ".arrow path")).toHaveLength(0);
  expect(all(withEnd(3e12), ".arrow path")).toHaveLength(1);
  expect(withEnd(3e12).textContent).toContain("3.00e12");
  expect(firstLength(withEnd(3e12))).toBeGreaterThan(300);
  expect(firstLength(withEnd(3e12))).toBeCloseTo(firstLength(withEnd(5)), 6);
});

test("in standard errors, intervals of very different sizes are equally long", () => {
  const scaled = (size) => ({
    name: "a",
    index: 0,
    estimate: 3 * size,
    standardError: size,
    interval: [size, 5 * size],
  });
  const lines = all(
    draw(result({ effects: [scaled(1e-3), scaled(1e4)] }), { axis: "standardErrors" }),
    'g[stroke-width="2.5"] line',
  );
  expect(attribute(lines[0], "x2")).toBeCloseTo(attribute(lines[1], "x2"), 6);
});

test("past maxEffects the smallest p-values are drawn, and the title says so", () => {
  const svg = draw(result({ effects: [effect("weak", 1), effect("strong", 5), effect("middling", 3)] }), {
    maxEffects: 2,
  });
  expect(all(svg, "title").map((title) => title.textContent)).toEqual(["strong", "middling"]);
  expect(svg.textContent).toContain("the 2 smallest p-values of 3");
});

test("the truncation set is drawn to scale", () => {
  const region = [
    [-2, -1],
    [0, 0.5],
    [1, 3],
  ];
  const widths = all(draw(result({ effects: [effect("a", 2, { region })] }), { effect: "a" }), ".region rect").map(
    (rect) => attribute(rect, "width"),
  );
  expect(widths.map((width) => (width / widths[0]).toFixed(6))).toEqual(["1.000000", "0.500000", "2.000000"]);
});

test("a carved effect is drawn with the chance that its noisy copy lands in the region", () => {
  const heights = (noisyRegion) => {
    const carved = { region: undefined, noisyEstimate: 2.2, noisyRegion, carvedLaw: { sd: 1, noiseSd: 0.5 } };
    const [path] = all(draw(result({ effects: [effect("a", 2, carved)] }), { effect: "a" }), ".weight path");
    const ys = [...path.getAttribute("d").matchAll(/,([\d.]+)/g)].map((match) => Number(match[1]));
    return ys.map((y) => (ys[0] - y) / (ys[0] - Math.min(...ys)));
  };
  // The window runs from -3.26 to 3.76, so the middle of its 200 points lies at 0.25.
  const middle = (values) => (values[99] + values[100]) / 2;
  expect(middle(heights([[0.25, Infinity]]))).toBeCloseTo(0.5, 2);
  expect(middle(heights([[0.75, Infinity]]))).toBeCloseTo(0.1587, 2);
  expect(middle(heights([[0.75, 0.75]]))).toBeCloseTo(Math.exp(-0.5), 2);
});

test("only confirmed changepoints are named", () => {
  const svg = draw(gallery().series[0]);
  expect(all(svg, ".confirmed line")).toHaveLength(1);
  expect(svg.textContent).toContain("1898");
  expect(svg.textContent).not.toContain("1945");
});

test("a figure that cannot be drawn is refused with the alternatives", () => {
  const value = result({ effects: [effect("bmi", 3)] });
  expect(() => draw(value, { kind: "path" })).toThrow(/no path figure. It has: intervals/);
  expect(() => draw(value, { effect: "age" })).toThrow(/These have: bmi/);
  expect(() => draw(value, { kind: "intervals", effect: "bmi" })).toThrow(/truncation figure/);
  expect(() => plotResult(value)).toThrow(/`document`/);
});
