import { createRandom } from "@selinf/numerics";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../../test/support/expect.js";
import { allAssignments, analyse, complete, difference, trialOf } from "./support.js";

const TAU = 0.4;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const sameCounts = (arm, observed, key) =>
  arm
    .map((a, i) => `${key(i)} ${a}`)
    .sort()
    .join() ===
  observed
    .map((a, i) => `${key(i)} ${a}`)
    .sort()
    .join();
const coins = (arms, chance) => arms.reduce((product, arm) => product * (arm === 1 ? chance : 1 - chance), 1);
const bestGroup = { type: "bestGroup", groups: [0, 1] };
const twoGroups = { stage: "0000001111", group: "0011110111", arm: "0101011010" };
const leadOf = (arm, outcome) => difference(arm.slice(0, 6), outcome.slice(0, 6));
const chanceAfter = (lead) => Math.min(0.9, Math.max(0.1, 1 / (1 + Math.exp(-1.5 * lead))));
const covariates = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3].map((value) => [value]);
const ownCoins = (chance) => ({
  sample: (random, frozen) => frozen.map((arm) => arm ?? Number(random.uniform() < chance)),
  logProbability: (arms) => Math.log(coins(arms, chance)),
});
const adaptiveWeight = (arm, outcome) =>
  coins(arm.slice(0, 6), 0.4) * coins(arm.slice(6), chanceAfter(leadOf(arm, outcome)));
const adaptive = (mechanism) => ({
  stages: [{ mechanism: { type: "bernoulli", probability: 0.4 }, decide: bestGroup }, { mechanism }],
  hypothesis: { groups: [1] },
});

/** Each design, with the chance of a whole assignment written out independently. */
const DESIGNS = [
  {
    name: "complete, with hold-out units",
    columns: { stage: "000000011111", group: "001111111111", arm: "010101001101", holdOut: "000000100000" },
    design: {
      stages: [{ mechanism: complete, decide: bestGroup }, { mechanism: complete }],
      statistic: "welch",
      hypothesis: { groups: [1] },
    },
    weight: (arm, _, data) => Number(sameCounts(arm, data.arm, (i) => data.stage[i])),
  },
  {
    name: "stratified, with a rule and a statistic of the user's",
    columns: twoGroups,
    design: {
      stages: [
        {
          mechanism: { type: "stratified" },
          decide: ({ arm, outcome }) => (difference(arm, outcome) > 0 ? "go" : "stop"),
        },
        { mechanism: { type: "stratified" } },
      ],
      hypothesis: () => ({ groups: [0, 1] }),
      statistic: (arm, outcome, { units }) => sum(units.map((unit) => arm[unit] * outcome[unit] ** 3)),
    },
    weight: (arm, _, data) => Number(sameCounts(arm, data.arm, (i) => `${data.stage[i]} ${data.group[i]}`)),
  },
  {
    name: "response-adaptive",
    columns: twoGroups,
    design: adaptive({ type: "responseAdaptive", slope: 1.5, clip: [0.1, 0.9] }),
    weight: adaptiveWeight,
  },
  {
    name: "a function of the history",
    columns: twoGroups,
    design: adaptive(({ arm, outcome }) => ({ type: "bernoulli", probability: chanceAfter(difference(arm, outcome)) })),
    weight: adaptiveWeight,
  },
  {
    name: "the user's adaptive mechanism",
    columns: twoGroups,
    design: adaptive(({ arm, outcome }) => ownCoins(chanceAfter(difference(arm, outcome)))),
    weight: adaptiveWeight,
  },
  {
    name: "rerandomised, then the user's mechanism",
    columns: twoGroups,
    design: {
      covariates,
      stages: [
        {
          mechanism: { type: "rerandomized", base: complete, maxImbalance: 1.2 },
          decide: { type: "threshold", cuts: [0] },
        },
        { mechanism: ownCoins(0.3) },
      ],
    },
    weight: (arm) =>
      sum(arm.slice(0, 6)) === 3 && Math.abs(leadOf(arm, covariates.flat())) <= 1.2 * 2.99444
        ? coins(arm.slice(6), 0.3)
        : 0,
  },
  {
    name: "three arms and three stages",
    columns: { stage: "0001122", arm: "0122101" },
    arms: 3,
    design: {
      stages: [0, 1, 2].map((k) => ({
        mechanism: k === 0 ? complete : { type: "bernoulli", probabilities: { 0: 0.5, 1: 0.2, 2: 0.3 } },
        decide: k === 1 ? { type: "bestArm" } : undefined,
      })),
    },
    weight: (arm) =>
      arm.slice(3).reduce((product, a) => product * [0.5, 0.2, 0.3][a], Number(new Set(arm.slice(0, 3)).size === 3)),
  },
];

describe.each(DESIGNS)("$name", ({ columns, design, weight, arms }) => {
  const data = trialOf(3, columns);
  const run = (trial, options = {}) => analyse(trial, design, { nullValue: TAU, comparisons: false, ...options });
  const exact = run(data);

  test("with each feasible assignment as the observed one, P(p ≤ a) = a at every attained a", () => {
    const { decisions, groups, treated } = exact.details;
    const isFree = (i) => (groups?.includes(data.group[i]) ?? true) && [0, treated].includes(data.arm[i]);
    const feasible = allAssignments(data.arm.length, arms)
      .filter(
        (arm) =>
          arm.every((a, i) => (isFree(i) ? [0, treated].includes(a) : a === data.arm[i])) &&
          new Set(arm).size === (arms ?? 2),
      )
      .map((arm) => ({
        arm,
        outcome: data.outcome.map((y, i) => y + TAU * ((arm[i] === treated) - (data.arm[i] === treated))),
      }))
      .map((trial) => ({ trial, chance: weight(trial.arm, trial.outcome, data) }))
      .filter(({ chance }) => chance > 0)
      .map(({ trial, chance }) => ({ chance, result: run({ ...data, ...trial }) }))
      .filter(({ result }) => result.details.decisions.join() === decisions.join());
    expect(feasible.length).toBeGreaterThan(8);
    expect(exact.details.support).toBe(feasible.length);
    const total = sum(feasible.map(({ chance }) => chance));
    for (const { result } of feasible) {
      expect(result.pGreater + result.pLess).toBeGreaterThanOrEqual(1);
      for (const side of ["pGreater", "pLess"]) {
        const level =
          sum(feasible.filter((other) => other.result[side] <= result[side] + 1e-12).map(({ chance }) => chance)) /
          total;
        expectClose(level, result[side], { absolute: 1e-10 });
      }
    }
  });

  test.each(["rejection", "mcmc"])("%s converges to enumeration", (sampler) => {
    const { pValue, details } = run(data, { sampler, draws: sampler === "mcmc" ? 12_000 : 2500, window: 3 });
    expect(details.monteCarloError).toBeLessThan(0.02);
    expectClose(pValue, exact.pValue, { absolute: 4 * details.monteCarloError });
  });
});

test("a history may choose between complete and independent assignment", () => {
  const data = trialOf(3, twoGroups);
  const mechanism = ({ arm }) => (arm[2] === 0 ? complete : { type: "bernoulli", probability: 0.7 });
  const design = {
    stages: [{ mechanism: { type: "bernoulli", probability: 0.4 } }, { mechanism }],
    hypothesis: { groups: [1] },
  };
  const weight = (arm) =>
    coins(arm.slice(0, 6), 0.4) * (arm[2] === 0 ? Number(sum(arm.slice(6)) === 2) / 6 : coins(arm.slice(6), 0.7));
  const statistic = (arm) => difference(arm, data.outcome, (i) => data.group[i] === 1);
  const possible = allAssignments(10).filter((arm) => arm.every((a, i) => data.group[i] === 1 || a === data.arm[i]));
  const expected =
    sum(possible.filter((arm) => statistic(arm) >= statistic(data.arm)).map(weight)) / sum(possible.map(weight));
  expectClose(analyse(data, design).pValue, expected, { relative: 1e-10 });
  for (const sampler of ["rejection", "mcmc"]) {
    const { pValue, details } = analyse(data, design, { sampler, draws: 3000, window: 3 });
    expectClose(pValue, expected, { absolute: 4 * details.monteCarloError });
  }
});

test("a very short chain keeps its level", () => {
  const random = createRandom(1);
  const pValues = Array.from({ length: 1500 }, (_, seed) => {
    const data = {
      outcome: Array.from({ length: 40 }, () => random.normal()),
      arm: Array.from(random.permutation(40), (i) => i % 2),
      stage: Array(40).fill(0),
    };
    const design = { stages: [{ mechanism: complete, decide: { type: "threshold", cuts: [-0.3] } }] };
    return analyse(data, design, { sampler: "mcmc", window: 2, thin: 1, draws: 39, comparisons: false }, { seed })
      .pValue;
  });
  expect(pValues.filter((p) => p <= 0.1).length / 1500).toBeLessThan(0.1 + 3 * Math.sqrt(0.09 / 1500));
});
