import { parseHTML } from "linkedom";
import { test } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { plotResult } from "../src/index.js";
import { result } from "./results.js";

const { document } = parseHTML("<html></html>");
const PIXEL = { absolute: 0.01 };
const numbers = (svg, selector, name) =>
  Array.from(svg.querySelectorAll(selector), (element) => Number(element.getAttribute(name)));

test("p-values are a step apart for each power of ten, and one that equals alpha lies on its line", () => {
  const effects = [1, 0.1, 0.01].map((pValue, index) => ({ name: `x${index}`, index, pValue }));
  const svg = plotResult(result({ alpha: 0.1, effects }), { kind: "pValues", document });
  const [one, tenth, hundredth] = numbers(svg, '[data-mark="dot"] circle', "cx").sort((a, b) => a - b);
  expectClose(hundredth - tenth, tenth - one, PIXEL);
  expectClose(numbers(svg, '[data-mark="rule"] line', "x1"), [tenth], PIXEL);
});

test("the trimmed spectrum is level at the threshold, then follows the singular values", () => {
  const figures = [{ kind: "spectrum", values: [9, 6, 4, 2, 1], threshold: 4 }];
  const svg = plotResult(result({ effects: [], figures }), { kind: "spectrum", document });
  const [, , four, two, one] = numbers(svg, '[data-mark="dot"] circle', "cy");
  const path = svg.querySelector('[data-mark="line"] path').getAttribute("d");
  const heights = Array.from(path.matchAll(/,([\d.]+)/g), (match) => Number(match[1]));
  expectClose(heights, [four, four, four, two, one], PIXEL);
});
