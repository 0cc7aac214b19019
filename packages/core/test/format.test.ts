import { formatNumber, formatPValue, formatResult, resultFromJson, resultToJson } from "@selinf/core";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { expectInputError } from "../../../test/support/expect.js";

const tinyLog = Math.log(3) - 412 * Math.LN10;
const resultWith = (names) => ({
  method: "test",
  alpha: 0.1,
  alternative: "twoSided",
  target: "A mean.",
  guarantee: { accuracy: "exact", scope: "conditional", given: "the choice", assumptions: ["normal errors"] },
  effects: names.map((name, index) => ({
    name,
    index,
    estimate: -1.5,
    pValue: 0,
    logPValue: tinyLog,
    interval: [-Infinity, 2e-7],
  })),
  warnings: names.map((name) => ({ code: "named", message: `About ${name}.` })),
  details: { labels: names, bound: Infinity },
});
const HOSTILE = [
  "<img onerror=x>",
  "=1+1",
  "a|b",
  "50%_x",
  "__proto__",
  "\x1b[31mred\x9b",
  'a,"b"\nc',
  "Infinity",
  "'-Infinity",
];

describe("numbers", () => {
  it.each([
    [0, tinyLog, "3.000e-412"],
    [0, Math.log(9.99999) - 500 * Math.LN10, "1.000e-499"],
    [2.5e-7, undefined, "2.500e-7"],
    [0.03035, undefined, "0.03035"],
    [0, undefined, "<1e-300"],
  ])("p = %d", (p, log, text) => expect(formatPValue(p, log)).toBe(text));

  it("keeps an exponent for the very small and the very large", () => {
    expect([12345.6, 0.012345, 1.5e-5, 2.5e10, 3, -Infinity].map((value) => formatNumber(value))).toEqual([
      "12346",
      "0.01235",
      "1.500e-5",
      "2.500e10",
      "3",
      "-Inf",
    ]);
  });
});

describe("formatResult", () => {
  it("says what is estimated and guaranteed, and never prints p as 0", () => {
    expect(formatResult(resultWith(["bmi"]))).toBe(
      [
        "test",
        "",
        "effect  estimate     p-value       90% interval",
        "bmi      -1.5000  3.000e-412  [-Inf, 2.0000e-7]",
        "",
        "Target: A mean.",
        "Guarantee: Exact, for each effect on its own, given the choice. Assumes: normal errors.",
        "Warning: About bmi.",
      ].join("\n"),
    );
    expect(formatResult(resultWith(["bmi"]), { format: "csv" }).split("\n")[1]).toMatch(
      /^bmi,0,-1.5,3.000000000e-412,.*,-Infinity,2e-7$/,
    );
    expect(formatResult(resultWith(["bmi"]), { format: "latex" })).toContain(
      "bmi & $-$1.5000 & 3.000$\\times10^{-412}$ & {[}$-\\infty$, 2.0000$\\times10^{-7}$] \\\\",
    );
  });

  it.each(["table", "markdown", "latex"])("prints an empty selection as %s", (format) => {
    expect(formatResult(resultWith([]), { format })).toContain("Nothing was selected");
  });

  it("keeps users' text harmless and legible", () => {
    const as = (format) => formatResult(resultWith(HOSTILE), { format });
    for (const format of ["table", "json", "csv", "markdown", "latex"]) expect(as(format)).not.toMatch(/[^\P{Cc}\n]/u);
    expect(as("table")).toContain("\\x1b[31mred\\x9b");
    const names = Papa.parse(as("csv"), { header: true }).data.map(({ name }) => name);
    expect(names.slice(0, 5)).toEqual(["<img onerror=x>", "'=1+1", "a|b", "50%_x", "__proto__"]);
    expect(names[6]).toBe('a,"b"\\x0ac');
    for (const text of ["&lt;img onerror=x&gt;", "a\\|b", "\\_\\_proto\\_\\_"]) expect(as("markdown")).toContain(text);
    for (const text of ["50\\%\\_x", "a\\textbar{}b", "\\textbackslash{}x1b"]) expect(as("latex")).toContain(text);
  });
});

describe("JSON", () => {
  it("writes infinities as strings and reads everything back, texts that spell them included", () => {
    const result = resultWith(HOSTILE);
    const stored = JSON.parse(resultToJson(result));
    expect([stored.formatVersion, stored.effects[7].name, stored.effects[0].interval[0]]).toEqual([
      1,
      "Infinity",
      "-Infinity",
    ]);
    expect(resultFromJson(resultToJson(result))).toEqual(result);
  });

  it.each([
    ["{", /not valid JSON/],
    ["null", /formatVersion/],
    ['{"formatVersion":2}', /version 2.*Upgrade/],
    [resultToJson(resultWith(["a"])).replace("-1.5", '"x"'), /effects.0.estimate/],
  ])("refuses case %#", (text, message) => expectInputError(() => resultFromJson(text), message));
});
