import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { plotResult } from "../src/index.js";
import { gallery, result } from "./results.js";

const { document } = parseHTML("<html></html>");
const draw = (value, options = {}) => plotResult(value, { ...options, document });
const all = (svg, selector) => [...svg.querySelectorAll(selector)];
const bars = (svg) =>
  all(svg, 'g[stroke-width="2.5"] line').map((line) => ["x1", "x2"].map((end) => Number(line.getAttribute(end))));
const lengths = (svg) => bars(svg).map(([from, to]) => to - from);
const names = (svg) => all(svg, "title").map((title) => title.textContent);
const sized = (name, size) => ({
  name,
  index: 0,
  estimate: 3 * size,
  standardError: size,
  interval: [size, 5 * size],
});
const HAZARDS = [{ field: "hazardRatio", label: "hazard ratio" }];

test("columns in different units are drawn in standard errors, with their own numbers beside them", () => {
  const mixed = result({ effects: [sized("a", 0.001), sized("b", 100)], sample: { rows: 9, columns: 2 } });
  const [first, second] = lengths(draw(mixed));
  expect(first).toBeCloseTo(second, 6);
  expect(draw(mixed).textContent).toContain("300 [100, 500]");
  expect(lengths(draw(mixed, { axis: "original" }))[0]).toBeLessThan(1);
});

test("estimates, and columns in like units, keep their own axis", () => {
  const estimates = result({ effects: [sized("a", 1), sized("b", 10)], sample: { rows: 2 } });
  const alike = result({ effects: [sized("a", 1), sized("b", 2)], sample: { rows: 9, columns: 2 } });
  const factor = (value) => lengths(draw(value)).reduce((first, second) => second / first);
  expectClose([factor(estimates), factor(alike)], [10, 2], { relative: 1e-9 });
});

test("an interval of ratios runs between the ticks of its ends, on a log axis", () => {
  const effects = [{ name: "a", index: 0, estimate: 0.5, standardError: 0.6, interval: [0.5, 5].map(Math.log) }];
  const svg = draw(result({ effects, extraColumns: HAZARDS }));
  const place = (label) => {
    const tick = all(svg, '[data-mark="x-axis tick label"] text').find((text) => text.textContent === label);
    return Number(/\(([\d.]+)/.exec(tick.getAttribute("transform"))[1]);
  };
  expectClose(bars(svg)[0], [place("0.5"), place("5")], { absolute: 0.01 });
  expect(place("1") - place("0.5")).toBeCloseTo(place("2") - place("1"), 2);
  expect(svg.textContent).toContain("hazard ratio (log scale)");
  expect(svg.textContent).toContain("1.65 [0.500, 5");
});

test("a ratio that would be a dot is given per 10 or 100 units, unless it is a factor's", () => {
  const effects = [sized("edema", 0.3), sized("copper", 0.002), sized("sex: m", 0.02)];
  const value = result({ effects, extraColumns: HAZARDS });
  expect(names(draw(value))).toEqual(["edema", "copper, per 100", "sex: m"]);
  // exp(0.6), exp(0.2) and exp(1).
  expect(draw(value).textContent).toContain("1.82 [1.22, 2.72]");
  expect(names(draw(value, { axis: "ratio" }))).toEqual(["edema", "copper", "sex: m"]);
  expect(draw(value, { axis: "original" }).textContent).not.toContain("ratio");
  expect(() => draw(result({ effects }), { axis: "ratio" })).toThrow(/no odds, hazard or rate ratios/);
});

test("a 0/1 column of a large study is not given per 10", () => {
  const effects = [sized("edema", 0.3), sized("treated", 2 / Math.sqrt(1e4)), sized("age", 0.002)];
  const value = result({ effects, extraColumns: HAZARDS, sample: { rows: 1e4, columns: 3 } });
  expect(names(draw(value))).toEqual(["edema", "treated", "age, per 100"]);
});

test("a path's curve that its units would flatten is given per 10 or 100 units", () => {
  const curve = (name, size) => ({ name, values: [0, 3 * size], lower: [0, size], upper: [size, 5 * size] });
  const curves = [curve("large", 1), curve("alike", 0.3), curve("small", 0.01), curve("sex: m", 0.01)];
  const value = result({ figures: [{ kind: "path", lambda: [2, 1], curves }] });
  const lines = (svg) => all(svg, 'g[stroke-width="1.75"] path').map((path) => path.getAttribute("d"));
  expect(draw(value).textContent.match(/\w{5}, per \d+/g)).toEqual(["small, per 100"]);
  // Per 100 units it is the large curve; per one unit it is the factor's.
  expect(lines(draw(value))[2]).toBe(lines(draw(value))[3]);
  const original = draw(value, { axis: "original" });
  expect(lines(original)[0]).toBe(lines(original)[1]);
  expect(original.textContent).not.toContain("per 100");
});

test.each([1e-9, 1e3])("ratios whose logarithms are near %d still get an axis", (size) => {
  const svg = draw(result({ effects: [sized("a", size)], extraColumns: HAZARDS }));
  expect(svg.outerHTML).not.toMatch(/NaN|undefined|Infinity/);
});

test.each(Object.entries(gallery()))("%s names the response and counts the rows", (_, [value, options]) => {
  const { textContent } = draw({ ...value, sample: { rows: 276, response: "survival", dropped: 142 } }, options);
  expect(textContent).toMatch(/response survival(; )?276 rows used, 142 dropped/);
});
