import { describe, expect, it } from "vitest";
import { ALWAYS, asPrototype, atLevel, RARELY, rateTolerance, withinLevel } from "../src/gates.js";
import { judge, missesLevel, staleRecords } from "../src/judge.js";
import { validationPage } from "../src/page.js";
import { uniformityFinding } from "../src/study.js";

function studyOf(findings, { accuracy = "asymptotic", missed = [], name = "one" } = {}) {
  const rows = findings.map((finding) => ({ quantity: "rate", error: 0.01, ...finding }));
  return judge(`suite/${name}`, { name, method: "someMethod", accuracy, design: "", findings: rows }, missed);
}

const fails = (finding, options) => studyOf([finding], options).verdicts[0].fails;
const record = { study: "suite/one", quantity: "rate", source: "prototype", cause: "Too few designs." };

describe("a nominal level", () => {
  it.each([
    [0.95, 0.921, false],
    [0.95, 0.919, true],
    [0.95, 0.999, false],
    [0.05, 0.079, false],
    [0.05, 0.081, true],
    [0.05, 0, false],
    [0.5, 0.46, true],
    [0.5, 0.54, true],
    [0, -0.04, true],
  ])("of %f, measured at %f ± 0.01, is missed: %s", (nominal, measured, expected) => {
    expect(missesLevel({ nominal, measured, error: 0.01 })).toBe(expected);
  });

  it("is marked as missed on a row that has no gate, or meets its gate", () => {
    for (const gate of [{}, asPrototype(0.8)]) {
      const [verdict] = studyOf([{ nominal: 0.95, measured: 0.8, ...gate }]).verdicts;
      expect(verdict).toMatchObject({ missesLevel: true, fails: false });
    }
  });

  it("is a two-sided gate of an exact method, whatever else the row declares", () => {
    const passes = (measured, rest) => !fails({ nominal: 0.9, measured, ...rest }, { accuracy: "exact" });
    expect([0.869, 0.871, 0.929, 0.931].map((measured) => passes(measured))).toEqual([false, true, true, false]);
    expect(passes(0.86, { ...asPrototype(0.86, 0.1), cause: "No excuse." })).toBe(false);
    expect(passes(0.86, { gates: [{ source: "nominal", tolerance: 0.1 }] })).toBe(false);
    expect(passes(0.86, { accuracy: "heuristic" })).toBe(true);
  });

  it("is one-sided for a conservative method", () => {
    expect(fails({ measured: 0, ...withinLevel(0.05) })).toBe(false);
    expect(fails({ measured: 0, ...atLevel(0.05) })).toBe(true);
    expect(fails({ measured: 0.081, ...withinLevel(0.05) })).toBe(true);
    expect(fails({ measured: 0.869, ...withinLevel(0.9) })).toBe(true);
  });

  it("must be given with a nominal gate", () => {
    expect(() => fails({ measured: 1, gates: [{ source: "nominal" }] })).toThrow(/no nominal level/);
  });
});

describe("a gate", () => {
  it("allows three errors from another's figure, or the tolerance given", () => {
    expect([0.329, 0.331].map((measured) => fails({ measured, ...asPrototype(0.3) }))).toEqual([false, true]);
    expect([0.3, 0.301].map((measured) => fails({ measured, ...asPrototype(0.3, 0) }))).toEqual([false, true]);
    expect(rateTolerance(0.5, 300, 150)).toBeCloseTo(0.15, 12);
  });

  it("allows nothing beyond a requirement", () => {
    expect([0.02, 0.021].map((measured) => fails({ measured, ...RARELY }))).toEqual([false, true]);
    expect([1, 0.999].map((measured) => fails({ measured, ...ALWAYS }))).toEqual([false, true]);
  });

  it("rejects pivots that are not uniform", () => {
    expect([0.0011, 0.0009].map((p) => fails(uniformityFinding("pivots", p)))).toEqual([false, true]);
  });

  it.each([Number.NaN, null])("fails on %s, even if it is recorded or there is no gate", (measured) => {
    expect(fails({ measured })).toBe(true);
    expect(fails({ measured, ...RARELY })).toBe(true);
    expect(fails({ measured, ...asPrototype(0) }, { missed: [record] })).toBe(true);
  });
});

describe("the record of a missed gate", () => {
  const missing = { measured: 0.5, ...asPrototype(0.9) };

  it("keeps the miss, and lets the run pass", () => {
    const [verdict] = studyOf([missing], { missed: [record] }).verdicts;
    expect(verdict).toMatchObject({ fails: false, checks: [{ met: false, recorded: record.cause }] });
  });

  it.each([{ study: "suite/other" }, { quantity: "other" }, { source: "paper" }])("excuses no other: %o", (other) => {
    expect(fails(missing, { missed: [{ ...record, ...other }] })).toBe(true);
  });

  it("is stale once the gate is met or gone", () => {
    const stale = (finding) => staleRecords([studyOf([finding])], [record]);
    expect(stale(missing)).toEqual([]);
    expect(stale({ ...missing, measured: 0.9 })).toEqual([record]);
    expect(stale({ measured: 0.5 })).toEqual([record]);
  });
});

describe("the page", () => {
  const level = { nominal: 0.95, cause: "A bias." };
  const page = validationPage([
    studyOf(
      [
        { ...level, quantity: "nulls", measured: 0.95 },
        { ...level, quantity: "weak", measured: 0.9 },
        { ...level, measured: 0.5, ...asPrototype(0.9) },
      ],
      { missed: [record] },
    ),
    studyOf([{ measured: 0.05, ...atLevel(0.05) }], { name: "two" }),
  ]);

  it("opens with where each method holds its level and where it does not", () => {
    expect(page.split("\n## ")[0]).toContain(
      "| [someMethod](#somemethod) | [one](#suiteone) (1 of 3), [two](#suitetwo) (1 of 1) | [one](#suiteone): 2 rows, at worst 0.5 for 0.95 (rate) |",
    );
    expect(page).toMatch(/^## someMethod$/m);
  });

  it("names each gate's source, and gives a cause only beside a miss", () => {
    expect(page).toContain("| nulls | 0.95 | 0.95 ± 0.01 |  |  |  |");
    expect(page).toContain("| weak | 0.95 | 0.9 ± 0.01 |  |  | **Misses its level.** A bias. |");
    expect(page).toContain(
      "| prototype: 0.9 ± 0.03 | **Misses its level.** A bias. **Misses its gate (prototype).** Too few designs. |",
    );
    expect(page).toContain("| nominal level: 0.05 ± 0.03 |  |");
  });
});
