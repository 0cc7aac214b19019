import { createRandom } from "@selinf/numerics";
import { checkMethod } from "@selinf/testkit";
import { expect, test } from "vitest";
import { expectClose, expectInputError } from "../../../test/support/expect.js";
import { chooseWindow, randomizationTest } from "../src/index.js";
import { allAssignments, analyse, complete, difference, trialOf } from "./support.js";

const EXACT = { relative: 1e-10 };
const data = trialOf(2, { stage: "0000000000111111", group: "0000111111111111", arm: "0101010101001101" });
const designOf = (decide, more = {}) => ({
  stages: [{ mechanism: complete, decide }, { mechanism: complete }],
  ...more,
});
const design = designOf({ type: "bestGroup" });
const oneStage = { stages: [{ mechanism: complete }] };
const binary = { ...data, outcome: data.outcome.map((y) => Number(y > 0)) };

test.each(["auto", "rejection", "mcmc"])("conforms with the sampler %s", (sampler) => {
  const { guarantee } = checkMethod(randomizationTest({ design, sampler, draws: 99 }), data);
  expect(guarantee).toMatchObject({ accuracy: "exact", scope: "conditional" });
});

test("a constant decision gives the naive test, and conditioning on all of stage 1 the split test", () => {
  const constant = analyse(
    data,
    designOf(() => "go"),
  );
  expect(constant.pValue).toBe(constant.naive.pValue);
  const everything = analyse(
    data,
    designOf(({ arm }) => arm.join("")),
    { nullValue: 0.3 },
  );
  expectClose(everything.pValue, everything.splitPValue, EXACT);
});

test("one binary stage gives Fisher's exact test, at any size", () => {
  const table = (a, b, c, d) => ({
    outcome: [a, b, c, d].flatMap((n, k) => Array(n).fill(1 - (k % 2))),
    arm: [a, b, c, d].flatMap((n, k) => Array(n).fill(Number(k < 2))),
    stage: Array(a + b + c + d).fill(1),
  });
  const tea = analyse(table(3, 1, 1, 3), oneStage);
  expectClose([tea.pValue, tea.details.smallestPValue, tea.details.support], [17 / 70, 1 / 70, 70], EXACT);
  const logChoose = Array.from({ length: 1000 }, (_, k) => Math.log((1001 + k) / (k + 1))).reduce((a, b) => a + b);
  expectClose(analyse(table(1000, 0, 0, 1000), oneStage).logPValue, -logChoose, EXACT);
});

test.each([
  complete,
  { type: "stratified" },
  { type: "bernoulli", probability: 0.3 },
  { type: "responseAdaptive", slope: 2 },
])("counts equal enumeration under %j", (mechanism) => {
  const counted = {
    stages: [
      { mechanism, decide: { type: "threshold", statistic: "welch", groups: [0, 1], weights: [1, -1], cuts: [0] } },
      { mechanism },
    ],
    statistic: "logRiskRatio",
  };
  const [a, b] = ["counts", "enumeration"].map((sampler) => analyse(binary, counted, { sampler }));
  expectClose([a.pGreater, a.pLess, a.details.support], [b.pGreater, b.pLess, b.details.support], EXACT);
});

test("adding to the treated outcomes shifts the curve; the order of units, their level and their scale change nothing", () => {
  const plain = designOf(undefined, { statistic: "welch" });
  const shifted = { ...data, outcome: data.outcome.map((y, i) => y + 2 * data.arm[i]) };
  expectClose(
    analyse(shifted, plain, { nullValue: 2.3 }).pValue,
    analyse(data, plain, { nullValue: 0.3 }).pValue,
    EXACT,
  );
  const order = Array.from(createRandom(1).permutation(16));
  const shuffled = Object.fromEntries(
    Object.entries(data).map(([field, values]) => [field, order.map((i) => values[i])]),
  );
  for (const other of [
    shuffled,
    { ...data, outcome: data.outcome.map((y) => 1e-12 * y) },
    { ...data, outcome: data.outcome.map((y) => 1e7 + y) },
  ])
    expectClose(analyse(other, design).pValue, analyse(data, design).pValue, EXACT);
});

test.each([complete, { type: "bernoulli", probability: 0.2 }])(
  "the whole line equals the test at each point under %j",
  (mechanism) => {
    const linear = { stages: [{ mechanism, decide: { type: "bestGroup" } }, { mechanism }] };
    const grid = Array.from({ length: 40 }, (_, k) => (k - 20.3) / 3);
    const curve = (options) => analyse(data, linear, { grid, ...options }).details.curve;
    const [line, points] = [curve({ confidence: "wholeLine" }), curve({ confidence: "grid" })];
    expectClose([line.pGreater, line.pLess], [points.pGreater, points.pLess], { relative: 1e-9 });
    expectClose(
      curve({ confidence: "wholeLine", sampler: "rejection", draws: 99 }).pGreater.slice(17, 24),
      points.pGreater.slice(17, 24),
      { absolute: 0.03 },
    );
  },
);

test("a run that reaches the end of the grid is left open", () => {
  const { confidenceSet, details, codes } = analyse(data, designOf(), {
    confidence: "grid",
    grid: [-30, -0.1, 0, 0.1],
  });
  expect(details.curve.retained.twoSided).toEqual([[-0.1, 0.1]]);
  expect(confidenceSet).toEqual([[-30, Infinity]]);
  expect(codes).toContain("openGrid");
});

test.each([{ gridPoints: 5 }, { gridPoints: 11 }, { gridPoints: 41 }, { grid: [-20, 20] }])(
  "the interval on a grid holds that of the whole line, and errs by less than a step: %j",
  (options) => {
    const outcome = Array.from({ length: 12 }, (_, i) => Math.sin(i * i) + (i % 2));
    const trial = { outcome, arm: outcome.map((_, i) => i % 2), stage: outcome.map(() => 1) };
    const run = (more) => analyse(trial, { stages: [{ mechanism: complete }] }, more, { alternative: "greater" });
    const [exact, coarse] = [run({ confidence: "wholeLine" }), run({ confidence: "grid", ...options })];
    const [first, second] = coarse.details.curve.parameters;
    const margins = [
      exact.interval[0] - coarse.interval[0],
      coarse.interval[1] - exact.interval[1],
      ...(options.grid ? [] : [exact.lowerBound - coarse.lowerBound]),
    ];
    for (const margin of margins) {
      expect(margin).toBeGreaterThanOrEqual(0);
      expect(margin).toBeLessThanOrEqual(second - first);
    }
  },
);

test("rules do not see hold-out units, and a user's own enumeration and moves are used", () => {
  const holdOut = data.arm.map((_, i) => i === 3 || i > 7);
  const seen = new Set();
  analyse(
    { ...data, holdOut },
    designOf(({ units }) => seen.add(units.join()).size),
  );
  expect([...seen]).toEqual(["0,1,2,4,5,6,7"]);
  const halves = allAssignments(6).filter((arms) => arms.filter(Boolean).length === 3);
  const pick = (random) => halves[random.integer(20)];
  const mechanism = {
    sample: pick,
    logProbability: () => 0,
    enumerate: () => halves,
    propose: (_arms, _free, random) => pick(random),
  };
  const own = { stages: [{ mechanism: complete }, { mechanism }] };
  const { pValue } = analyse(data, designOf());
  expectClose(analyse(data, own).pValue, pValue, EXACT);
  expectClose(analyse(data, own, { sampler: "mcmc" }).pValue, pValue, { absolute: 0.03 });
});

const large = trialOf(1, { stage: "0".repeat(60), arm: "01".repeat(30) });
const rare = { ...large, outcome: large.outcome.map((y, i) => y + 3 * large.arm[i]) };
const rareDesign = { stages: [{ mechanism: complete, decide: { type: "threshold", cuts: [2] } }] };

test("rare decisions switch to a chain, or end at the cap with a warning", () => {
  expect(analyse(large, rareDesign, { draws: 99 }).details.sampler).toBe("rejection");
  expect(analyse(rare, rareDesign, { draws: 999 }).details).toMatchObject({ sampler: "mcmc", draws: 999 });
  expect(analyse(rare, rareDesign, { sampler: "rejection", maxProposals: 5000, draws: 99 })).toMatchObject({
    pValue: 1,
    codes: ["proposalCap"],
    details: { proposals: 5000, draws: 0 },
  });
  const pinned = { stages: [{ mechanism: complete, decide: ({ arm }) => arm.join("") }] };
  expect(analyse(trialOf(1, { stage: "0000", arm: "0101" }), pinned)).toMatchObject({
    pValue: 1,
    codes: ["singleAssignment"],
  });
});

test("without constraints the widest window jumps furthest: a reshuffle of w of 60 moves (w − 1) 30/59", () => {
  const { window, meanJumps } = chooseWindow(large, { design: rareDesign });
  expect(window).toBe(15);
  expectClose(
    meanJumps,
    [2, 5, 10, 15].map((w) => ((w - 1) * 30) / 59),
    { relative: 0.08 },
  );
  expectInputError(() => chooseWindow(rare, { design: rareDesign, maxProposals: 100 }), /no start for tuning/);
});

test("the estimate is the plain difference in the selected group", () => {
  const { estimate, details } = analyse(data, design);
  expectClose(
    estimate,
    difference(data.arm, data.outcome, (i) => data.group[i] === details.groups[0]),
    EXACT,
  );
});

test.each([
  [data, undefined, {}, /`design` is required/],
  [data, oneStage, {}, /1 stages, but the data have 2/],
  [data, { stages: [0, 0].map((stage) => ({ stage, mechanism: complete })) }, {}, /one stage only/],
  [{ ...data, stage: data.stage.map((k) => ["pilot", "main"][k]) }, design, {}, /no natural order/],
  [{ ...data, arm: data.arm.map((k) => "ab"[k]) }, design, {}, /`control`/],
  [{ ...data, group: undefined }, design, {}, /no `group`/],
  [
    data,
    { stages: [{ mechanism: complete, decide: { type: "bestGroup" }, decided: 7 }, { mechanism: complete }] },
    {},
    /not "7"/,
  ],
  [data, designOf({ type: "bestGroup", stages: [1] }), {}, /later stage/],
  [data, designOf({ type: "bestGroup", groups: [5] }), {}, /names the group "5"/],
  [data, designOf(() => Number.NaN), {}, /returned NaN/],
  [data, designOf(undefined, { statistic: () => Number.NaN }), {}, /statistic returned NaN/],
  [data, designOf(undefined, { statistic: "logRiskRatio" }), {}, /at least 0/],
  [data, designOf(undefined, { hypothesis: { units: [] } }), {}, /nothing to test/],
  [large, { stages: [{ mechanism: { type: "bernoulli", probability: 1 } }] }, {}, /probability 0/],
  [large, { stages: [{ mechanism: () => ({ type: "responseAdaptive", slope: 1 }) }] }, {}, /cannot return/],
  [large, oneStage, { sampler: "enumeration" }, /more than 1000000 assignments/],
  [large, oneStage, { sampler: "counts" }, /outcomes of 0 and 1/],
  [large, rareDesign, { sampler: "mcmc", window: 1 }, /at least 2/],
  [binary, design, { nullValue: 1 }, /only an effect of 0/],
  [data, { ...design, statistic: "welch" }, { confidence: "wholeLine" }, /needs "difference"/],
])("bad input %#", (trial, given, options, message) => expectInputError(() => analyse(trial, given, options), message));
