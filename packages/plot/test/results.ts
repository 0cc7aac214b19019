import { createRandom } from "@selinf/numerics";

export const HOSTILE = [
  '<img src=x onerror="alert(1)">',
  "=1+1",
  "a|b",
  "50%_x",
  "__proto__",
  "\x1b[31mred",
  "]]>&\ud800",
];

export function result(fields = {}) {
  const guarantee = {
    accuracy: "exact",
    scope: "conditional",
    given: "the selected variables",
    assumptions: ["normal errors"],
  };
  return {
    method: "lasso",
    alpha: 0.1,
    alternative: "twoSided",
    target: "Coefficients in the selected model.",
    guarantee,
    effects: [],
    warnings: [],
    details: {},
    ...fields,
  };
}

export function effect(name, estimate, fields = {}) {
  return {
    name,
    index: 0,
    estimate,
    standardError: 1,
    adjustedEstimate: 0.8 * estimate,
    pValue: Math.exp(-(estimate ** 2) / 4),
    interval: [estimate - 2.6, estimate + 2],
    naive: { pValue: Math.exp(-(estimate ** 2) / 2), interval: [estimate - 1.64, estimate + 1.64] },
    observed: estimate,
    law: { family: "normal", sd: 1 },
    region: [
      [-Infinity, -1.5],
      [1.5, 2],
      [2.4, Infinity],
    ],
    ...fields,
  };
}

/** A result for each kind of figure, and for each awkward case, with the options that draw it. */
export function gallery() {
  const random = createRandom(1);
  const count = (n, make) => Array.from({ length: n }, (_, i) => make(i));
  const awkward = result({
    warnings: [{ code: "droppedRows", message: `Dropped 3 rows for ${HOSTILE[0]}.` }],
    effects: [
      effect("bmi", 3.1),
      effect("Mean arterial pressure at the second follow-up visit, seated, left arm (mmHg): above 140", -4, {
        interval: [-6, 2.5e9],
      }),
      effect("unbounded", 2.5, { interval: [-Infinity, Infinity] }),
      effect("in pieces", 8, {
        confidenceSet: [
          [-3, -1],
          [5, 10],
        ],
      }),
      ...HOSTILE.map((name, i) => effect(name, 2.5 + i / 2)),
    ],
  });
  const many = result({ effects: count(200, (i) => effect(`gene ${i}`, 3 * random.normal())) });
  const lambda = count(40, (i) => 10 * 0.88 ** i);
  const curves = count(15, (j) => {
    const values = lambda.map((value) => (-1) ** j * Math.max(0, 8 / (j + 1) - value / 2));
    return {
      name: j === 1 ? awkward.effects[1].name : `x${j}`,
      values,
      lower: values.map((v) => v - 0.4),
      upper: values.map((v) => v + 0.4),
    };
  });
  const parameters = count(101, (i) => i / 25 - 1);
  const supplied = (figure) => result({ figures: [figure] });
  const one = (fields) => result({ effects: [effect("race", fields.observed, fields)] });
  return {
    intervals: [awkward, {}],
    narrow: [awkward, { width: 360 }],
    pValues: [awkward, { kind: "pValues" }],
    truncation: [awkward, { effect: "bmi" }],
    farTail: [one({ observed: 40.02, region: [[40, Infinity]] }), { kind: "truncation" }],
    fLaw: [
      one({
        observed: 9,
        estimate: undefined,
        law: { family: "f", df1: 1, df2: 40 },
        region: [
          [0, 1],
          [6, 12],
        ],
      }),
      { kind: "truncation" },
    ],
    shrinkage: [many, { kind: "shrinkage" }],
    path: [supplied({ kind: "path", lambda, curves }), {}],
    series: [
      supplied({
        kind: "series",
        rows: count(100, (i) => i),
        values: count(100, (i) => (i < 28 ? 1100 : 850) + 120 * random.normal()),
        labels: count(100, (i) => 1871 + i),
        changepoints: [
          { name: "1898", position: 28, confirmed: true },
          { name: "1945", position: 75, confirmed: false },
        ],
      }),
      {},
    ],
    pValueCurve: [
      supplied({ kind: "pValueCurve", parameters, pValues: parameters.map((x) => Math.exp(-2 * Math.abs(x - 1))) }),
      {},
    ],
    spectrum: [
      supplied({ kind: "spectrum", values: count(60, (i) => (i < 3 ? 40 - 8 * i : 12 - i / 6)), threshold: 7 }),
      {},
    ],
    none: [result(), {}],
    many: [many, {}],
  };
}
