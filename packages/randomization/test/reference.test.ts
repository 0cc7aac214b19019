import { expect, test } from "vitest";
import { readFixture } from "../../../test/support/data.js";
import { expectClose } from "../../../test/support/expect.js";
import { analyse, complete } from "./support.js";

const { cases } = readFixture(new URL("./fixtures/randomization-cases.json", import.meta.url));

function problemOf({ y, z, group, stage, mechanisms, selection, statistic, null: hypothesis }) {
  const stages = mechanisms.map(({ p, ...mechanism }, k) => ({
    mechanism: p ? { ...mechanism, probability: p } : mechanism,
    decide: selection.filter((rule) => Math.max(...rule.stages) === k),
  }));
  return [
    { outcome: y, arm: z, group, stage },
    { stages, statistic, hypothesis },
  ];
}

function expectCurve(curve, { input, expected, tolerance }) {
  expectClose(curve.pGreater, expected.greater, tolerance);
  expectClose(curve.pLess, expected.less, tolerance);
  expect(curve.retained.greater).toEqual(expected.greaterConfidenceRuns);
  expect(curve.estimate ?? null).toBe(expected.hodgesLehmann);
  expect(curve.parameters).toEqual(input.taus);
}

test.each(cases.filter(({ expected }) => expected.support))("$name", (reference) => {
  const { input, expected, tolerance } = reference;
  const [data, design] = problemOf(input);
  const run = (options, alternative = "greater") => analyse(data, design, options, { alpha: input.alpha, alternative });
  const results = input.taus.map((nullValue) => run({ nullValue }));
  expect(results[0].details.decisions).toEqual(
    expected.selection.map((place, k) => input.selection[k].arms?.[place] ?? place),
  );
  for (const [field, read] of Object.entries({
    greater: (result) => result.pValue,
    less: (result) => result.pLess,
    support: (result) => result.details.support,
    selectionProbability: (result) => result.details.selectionProbability,
    naiveGreater: (result) => result.naive.pValue,
    observedStatistic: (result) => result.statistic,
    ...(input.splitStages && { splitGreater: (result) => result.splitPValue }),
  }))
    expectClose(results.map(read), expected[field], tolerance, field);
  const onGrid = run({ confidence: "grid", grid: input.taus }, "twoSided");
  expectCurve(onGrid.details.curve, reference);
  expectClose(onGrid.figures[0].pValues, expected.twoSided, tolerance);
  if (!input.wholeLine) return;
  const { confidenceSet, adjustedEstimate, details } = run({ confidence: "wholeLine" });
  expectClose(details.curve.retained.greater, expected.wholeLine.greaterSet, tolerance);
  expectClose(confidenceSet, expected.wholeLine.twoSidedSet, tolerance);
  expectClose(adjustedEstimate, expected.wholeLine.hodgesLehmann, tolerance);
});

test.each(cases.filter(({ input }) => input.proposals))("$name", (reference) => {
  const { input, expected, tolerance } = reference;
  const [data, design] = problemOf(input);
  let made = -1;
  for (const [k, stage] of design.stages.entries()) {
    const sample = () => {
      if (k === 0) made++;
      return input.proposals[made % input.proposals.length].filter((_, unit) => input.stage[unit] === k);
    };
    stage.mechanism = { sample, logProbability: () => 0 };
  }
  const run = (options) =>
    analyse(
      data,
      design,
      { sampler: "rejection", maxProposals: input.proposals.length, comparisons: false, ...options },
      { alpha: input.alpha },
    );
  const results = input.taus.map((nullValue) => run({ nullValue }));
  expect(results[0].details.decisions).toEqual(expected.selection);
  expect(results.map(({ details }) => details.draws)).toEqual(expected.accepted);
  expectClose(
    results.map(({ statistic }) => statistic),
    expected.observedStatistic,
    tolerance,
  );
  expectCurve(run({ confidence: "grid", grid: input.taus }).details.curve, reference);
});

test.each(cases.filter(({ input }) => input.firstStageCounts))("$name", ({ input, expected, tolerance }) => {
  const data = { outcome: [], arm: [], stage: [], group: [] };
  const add = (stage, group, counts) => {
    for (const [arm, events, units] of [
      [1, ...counts.slice(0, 2)],
      [0, ...counts.slice(2)],
    ]) {
      for (let i = 0; i < units; i++)
        for (const [field, value] of Object.entries({ outcome: Number(i < events), arm, stage, group }))
          data[field].push(value);
    }
  };
  for (const [group, counts] of input.firstStageCounts.entries()) add(1, group, counts);
  add(2, expected.selection[0], input.secondStageCounts);
  const decide = { type: "bestGroup", statistic: "logRiskRatio", direction: "min" };
  const design = { stages: [{ mechanism: complete, decide }, { mechanism: complete }], statistic: "logRiskRatio" };
  const { pValue, naive, splitPValue, details } = analyse(data, design, {}, { alternative: "less" });
  expect(details).toMatchObject({ sampler: "counts", decisions: expected.selection });
  expectClose(
    [pValue, naive.pValue, splitPValue, details.selectionProbability],
    [expected.less, expected.naiveLess, expected.splitLess, expected.selectionProbability],
    tolerance,
  );
});
