import * as Plot from "@observablehq/plot";
import { element, fill } from "../dom.js";

/** The first bin is p < 0.05. */
export const BINS = 20;

/** Draws the shares of p-values in each bin, with the false-positive rate above them. */
export function drawHistogram(figure: HTMLElement, title: string, counts: number[]): void {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const bars = counts.map((count, bin) => ({
    from: bin / BINS,
    to: (bin + 1) / BINS,
    share: count / Math.max(total, 1),
  }));
  const rate = total > 0 ? `${(100 * bars[0].share).toFixed(1)}%` : "–";
  const svg = Plot.plot({
    width: figure.clientWidth,
    height: 240,
    marginLeft: 44,
    marginBottom: 40,
    style: { fontSize: "12px" },
    x: { domain: [0, 1], label: "p-value", labelAnchor: "center", labelArrow: "none", ticks: 5 },
    y: { domain: [0, 0.6], label: null, tickFormat: ".0%", ticks: 4, grid: true, clamp: true },
    marks: [
      Plot.rectY(bars, {
        x1: "from",
        x2: "to",
        y: "share",
        inset: 0.5,
        fill: ({ from }) => (from === 0 ? "var(--alarm)" : "var(--bar)"),
      }),
      Plot.ruleY([1 / BINS], { strokeDasharray: "4 3" }),
      Plot.text(["an even spread"], { x: 1, y: 1 / BINS, dy: -14, textAnchor: "end" }),
    ],
  });
  // The caption says what the bars show.
  svg.setAttribute("aria-hidden", "true");
  fill(
    figure,
    element("figcaption", {}, element("span", {}, title), element("strong", {}, rate), " false positives"),
    svg,
  );
}
