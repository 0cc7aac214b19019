import { fileURLToPath } from "node:url";
import { formatResult } from "@selinf/core";
import { build } from "esbuild";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { figureKinds, renderReport, renderSvg } from "../src/index.js";
import { effect, gallery, HOSTILE, result } from "./results.js";

test("an SVG file stands alone, and users' text stays text in it", async () => {
  const svg = await renderSvg(gallery().intervals[0]);
  expect(svg).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  expect(svg).toContain("prefers-color-scheme:dark");
  expect(svg).toContain("&lt;img src=x onerror=&quot;alert(1)&quot;&gt;");
  expect(svg).toContain("\\x1b[31mred");
  expect(svg.replaceAll("\n", "")).not.toMatch(/<img|\]\]>|[\p{Cc}\p{Cs}]/u);
});

test("an effect without numbers is shown as such everywhere", async () => {
  const bare = { name: "carrier", index: 1 };
  const [mixed, alone] = [[bare, effect("dose", 3)], [bare]].map((effects) => result({ effects }));
  expect(await renderSvg(mixed, { kind: "intervals" })).toContain("no interval");
  expect(await renderSvg(mixed, { kind: "pValues" })).toContain("no p-value");
  for (const shown of [mixed, alone]) {
    const figures = [undefined, ...figureKinds(shown)].map((kind) => renderSvg(shown, { kind }));
    for (const svg of await Promise.all(figures)) expect(svg).not.toMatch(/NaN|undefined/);
    expect(await renderReport(shown)).toContain("carrier</th><td>withheld</td>");
    for (const format of ["table", "markdown", "latex"])
      expect(formatResult(shown, { format })).toMatch(/carrier[ |&]+withheld/);
    expect(formatResult(shown, { format: "csv" })).toMatch(/^carrier,1,*$/m);
  }
});

test("a name in the title cannot leave its attribute", async () => {
  expect(await renderSvg(result({ effects: [effect('"><script>', 3)] }), { effect: 0 })).not.toContain("<script");
});

test("a report holds every part, and nothing that loads or runs", async () => {
  const extras = { citation: "Lee et al. (2016)", command: "selinf lasso a.csv", code: "</code><script>1</script>" };
  const { document } = parseHTML(await renderReport({ ...gallery().intervals[0], target: HOSTILE[0] }, extras));
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
  expect(texts("script, img, link, [src], [href], [onerror]")).toEqual([]);
  expect(texts("h2")).toEqual(["Guarantee", "Warnings", "Results", "For a methods section", "Reproduce"]);
  expect(texts("tbody th")).toEqual(expect.arrayContaining(HOSTILE.slice(0, 5)));
  expect(texts("pre")).toEqual([extras.command, extras.code]);
  expect(texts("p").join()).toContain("given the selected variables");
  expect(texts("figure svg")).toHaveLength(1);
});

test("a report has a title in words, its sample, a methods paragraph, and each warning once", async () => {
  const note = { code: "droppedRows", message: "Dropped 142 rows." };
  const sample = { rows: 276, columns: 17, response: "time", dropped: 142 };
  const value = result({ method: "debiasedCox", sample, warnings: [note, { ...note }], effects: [effect("age", 3)] });
  const { document } = parseHTML(await renderReport(value, { citation: "Yu et al. (2021)" }));
  const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
  expect(texts("h1")).toEqual(["Debiased Cox: results for time"]);
  expect(texts("li")).toEqual([note.message]);
  expect(texts("p")).toContain("Data: response time; 276 rows used, 142 dropped.");
  expect(texts("p").at(-1)).toMatch(
    /"time" in 276 rows .* 142 rows, with the debiased Cox .* 90%.* Yu et al. \(2021\)\.$/,
  );
  expect(await renderReport(value, { title: "Table <2>" })).toContain("<h1>Table &lt;2&gt;</h1>");
});

test("a report of nothing says so", async () => {
  const report = await renderReport(result());
  expect(report).toContain("Nothing was selected.");
  expect(report).not.toMatch(/<table|<svg/);
});

test("a browser bundle holds no stand-in for the page", async () => {
  const entryPoints = [fileURLToPath(new URL("../src/index.ts", import.meta.url))];
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    write: false,
    metafile: true,
    format: "esm",
    external: ["@selinf/*", "@observablehq/*"],
  });
  const bundled = Object.entries(metafile.inputs)
    .filter(([, { bytes }]) => bytes > 0)
    .map(([path]) => path)
    .join();
  expect(bundled).toContain("render-svg");
  expect(bundled).not.toContain("linkedom");
});
